"""Real gases through CoolProp, tabulated once so that no trial calls it."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.errors import UnplacedError, closest, quoted
from stdcalc.models.arrays import Floats

_DENSITY_POINTS, _TEMPERATURE_POINTS = 160, 240


class Gas:
    def __init__(self, name: str) -> None:
        try:
            from CoolProp import CoolProp
        except ImportError:
            raise UnplacedError(
                "a named gas needs CoolProp; install stdcalc with its 'gas' extra (pip install '.[gas]' in the source "
                "folder, or pip install coolprop), or state the gas's constants"
            ) from None
        self._library = CoolProp
        fluids = {fluid.casefold(): fluid for fluid in CoolProp.FluidsList()}
        fluids |= {
            "n2": "Nitrogen",
            "o2": "Oxygen",
            "h2": "Hydrogen",
            "he": "Helium",
            "co2": "CarbonDioxide",
            "ch4": "Methane",
        }
        key = name.casefold().replace(" ", "").replace("_", "")
        if key not in fluids:
            likely = closest(name, fluids.values())
            cure = f"did you mean '{likely}'?" if likely else "give CoolProp's name, such as Air, Nitrogen or Helium"
            raise UnplacedError(f"unknown gas {quoted(name)}; {cure}")
        self.name: str = fluids[key]
        self._state = CoolProp.AbstractState("HEOS", self.name)
        self.constant: float = self._state.gas_constant() / self._state.molar_mass()

    def _at(self, pressure: float, temperature: float) -> Any:
        library = self._library
        try:
            self._state.update(library.PT_INPUTS, pressure, temperature)
            liquid = self._state.phase() in (library.iphase_liquid, library.iphase_supercritical_liquid)
        except ValueError:
            liquid = True
        if liquid or temperature > self._state.Tmax():
            raise UnplacedError(
                f"at {pressure / 1e6:.4g} MPa and {temperature:.5g} K, {self.name} is not a gas that CoolProp covers"
            )
        return self._state

    def density(self, pressure: float, temperature: float) -> float:
        return float(self._at(pressure, temperature).rhomass())

    def compressibility(self, pressure: float, temperature: float) -> float:
        return float(self._at(pressure, temperature).compressibility_factor())

    def viscosity(self, pressure: float, temperature: float) -> float:
        state = self._at(pressure, temperature)
        try:
            return float(state.viscosity())
        except ValueError:
            raise UnplacedError(f"CoolProp has no viscosity for {self.name}; state the gas's constants") from None

    def heat_ratio(self, temperature: float) -> float:
        """Of the ideal gas, which the orifice formula assumes."""
        heat = self._at(100.0, temperature).cp0mass()
        return float(heat / (heat - self.constant))

    def surface(self, quantity: str, pressures: tuple[float, float], temperatures: tuple[float, float]) -> "Surface":
        """`quantity` names a method of pressure and temperature."""
        axes = [np.linspace(low * (1 - 1e-6), high * (1 + 1e-6), 33) for low, high in (pressures, temperatures)]
        values = np.full((33, 33), np.nan)
        for row, column in np.ndindex(values.shape):
            with suppress(UnplacedError):
                values[row, column] = getattr(self, quantity)(axes[0][row], axes[1][column])
        return Surface(axes[0], axes[1], values)

    def state_table(self, greatest_density: float, coldest: float, hottest: float) -> tuple[Floats, Floats]:
        """Internal energy and compressibility on an even grid; its density step, first temperature and its step.

        The compressibility is NaN where the gas would condense.
        """
        library, state = self._library, self._state
        densities = np.linspace(0, greatest_density, _DENSITY_POINTS)
        temperatures = np.linspace(max(coldest, state.Tmin() + 1), min(hottest, state.Tmax()), _TEMPERATURE_POINTS)
        table = np.full((2, _DENSITY_POINTS, _TEMPERATURE_POINTS), np.nan)
        for column, temperature in enumerate(temperatures):
            vapour = np.inf
            if temperature < state.T_critical():
                state.update(library.QT_INPUTS, 1, temperature)
                vapour = state.rhomass()
            state.specify_phase(library.iphase_gas)
            for row in np.flatnonzero(densities <= vapour):
                state.update(library.DmassT_INPUTS, max(densities[row], 1e-9), temperature)
                table[:, row, column] = state.umass(), state.compressibility_factor()
            state.unspecify_phase()
        # The search for a temperature needs an energy everywhere, rising with it.
        table[0] = np.fmin.accumulate(table[0, :, ::-1], axis=1)[:, ::-1]
        return table, np.array([densities[1], temperatures[0], temperatures[1] - temperatures[0]])


@dataclass(frozen=True, eq=False)
class Surface:
    """A property by bilinear interpolation; NaN outside its table."""

    pressures: Floats
    temperatures: Floats
    values: Floats

    def __call__(self, pressure: Any, temperature: Any) -> Any:
        from scipy.interpolate import RegularGridInterpolator

        table = RegularGridInterpolator((self.pressures, self.temperatures), self.values, bounds_error=False)
        return table(tuple(np.broadcast_arrays(pressure, temperature)))
