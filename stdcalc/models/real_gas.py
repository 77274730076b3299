"""Real gases through CoolProp, tabulated once so that no trial calls it. All values are in SI units."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from stdcalc.errors import closest
from stdcalc.models.arrays import Floats

_DENSITY_POINTS = 160
_TEMPERATURE_POINTS = 240
_SURFACE_POINTS = 33
# At this pressure any gas is ideal.
_VANISHING_PRESSURE = 100.0
# Where a nozzle's throat may lie, as shares of the upstream pressure.
_THROAT_RATIOS = np.linspace(0.2, 0.8, 31)
_FORMULAS = {
    "n2": "Nitrogen",
    "o2": "Oxygen",
    "h2": "Hydrogen",
    "he": "Helium",
    "co2": "CarbonDioxide",
    "ch4": "Methane",
}


class NoLibraryError(Exception):
    """CoolProp is not installed."""


@dataclass
class UnknownGasError(Exception):
    likely: str | None


@dataclass
class NotAGasError(Exception):
    """The fluid is a liquid in this state, or CoolProp's equation does not reach it."""

    pressure: float
    temperature: float


class NoViscosityError(Exception):
    """CoolProp has no law of viscosity for the fluid."""


@dataclass(frozen=True, eq=False)
class Surface:
    """A property over pressure and temperature, by bilinear interpolation; NaN outside its table."""

    pressures: Floats
    temperatures: Floats
    values: Floats

    @classmethod
    def of(
        cls,
        quantity: Callable[[float, float], float],
        pressure_span: tuple[float, float],
        temperature_span: tuple[float, float],
    ) -> "Surface":
        pressures = _points_across(*pressure_span)
        temperatures = _points_across(*temperature_span)
        values = np.full((len(pressures), len(temperatures)), np.nan)
        for row, column in np.ndindex(values.shape):
            with suppress(NotAGasError, NoViscosityError):
                values[row, column] = quantity(float(pressures[row]), float(temperatures[column]))
        return cls(pressures, temperatures, values)

    def __call__(self, pressure: Any, temperature: Any) -> Any:
        from scipy.interpolate import RegularGridInterpolator

        table = RegularGridInterpolator((self.pressures, self.temperatures), self.values, bounds_error=False)
        return table(tuple(np.broadcast_arrays(pressure, temperature)))


def _points_across(low: float, high: float) -> Floats:
    """A little wider than asked, so that the ends may coincide."""
    return np.linspace(low * (1 - 1e-6), high * (1 + 1e-6), _SURFACE_POINTS)


@dataclass(frozen=True, eq=False)
class StateTable:
    """Specific internal energy and compressibility, by density from 0 and by temperature, on an even grid.

    The compressibility is NaN where the gas would condense.
    """

    density_step: float
    first_temperature: float
    temperature_step: float
    energy: Floats
    compressibility: Floats


class Gas:
    """A pure fluid or air, by CoolProp's Helmholtz equation of state. `constant` is its specific gas constant."""

    def __init__(self, name: str) -> None:
        try:
            from CoolProp import CoolProp
        except ImportError:
            raise NoLibraryError from None
        fluids = {fluid.casefold(): fluid for fluid in CoolProp.FluidsList()} | _FORMULAS
        key = name.casefold().replace(" ", "").replace("_", "")
        if key not in fluids:
            raise UnknownGasError(closest(name, fluids.values()))
        self._library = CoolProp
        self._state = CoolProp.AbstractState("HEOS", fluids[key])
        self.constant: float = self._state.gas_constant() / self._state.molar_mass()

    def _at(self, pressure: float, temperature: float) -> Any:
        library = self._library
        try:
            self._state.update(library.PT_INPUTS, pressure, temperature)
            is_liquid = self._state.phase() in (library.iphase_liquid, library.iphase_supercritical_liquid)
        except ValueError:
            raise NotAGasError(pressure, temperature) from None
        if is_liquid or temperature > self._state.Tmax():
            raise NotAGasError(pressure, temperature)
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
            raise NoViscosityError from None

    def heat_ratio(self, temperature: float) -> float:
        """Of the ideal gas, which the orifice formula assumes."""
        heat = self._at(_VANISHING_PRESSURE, temperature).cp0mass()
        return float(heat / (heat - self.constant))

    def choked_flux(self, pressure: float, temperature: float) -> float:
        """The greatest mass flow per area, ρ√(2(h₀ − h)), along the isentrope from rest. NaN if none is found."""
        state = self._at(pressure, temperature)
        entropy = state.smass()
        enthalpy = state.hmass()
        fluxes = []
        for ratio in _THROAT_RATIOS:
            with suppress(ValueError):
                state.update(self._library.PSmass_INPUTS, ratio * pressure, entropy)
                fluxes.append(state.rhomass() * math.sqrt(2 * (enthalpy - state.hmass())))
        return float(max(fluxes, default=math.nan))

    def state_table(self, greatest_density: float, coldest: float, hottest: float) -> StateTable:
        """The temperatures are cut to the range of the fluid's equation."""
        library = self._library
        state = self._state
        densities = np.linspace(0, greatest_density, _DENSITY_POINTS)
        temperatures = np.linspace(max(coldest, state.Tmin() + 1), min(hottest, state.Tmax()), _TEMPERATURE_POINTS)
        energy = np.full((_DENSITY_POINTS, _TEMPERATURE_POINTS), np.nan)
        compressibility = energy.copy()
        for column, temperature in enumerate(temperatures):
            vapour_density = np.inf
            if temperature < state.T_critical():
                state.update(library.QT_INPUTS, 1, temperature)
                vapour_density = state.rhomass()
            state.specify_phase(library.iphase_gas)
            for row in np.flatnonzero(densities <= vapour_density):
                state.update(library.DmassT_INPUTS, max(densities[row], 1e-9), temperature)
                energy[row, column] = state.umass()
                compressibility[row, column] = state.compressibility_factor()
            state.unspecify_phase()
        # The search for a temperature needs an energy everywhere, rising with it.
        rising_energy = np.fmin.accumulate(energy[:, ::-1], axis=1)[:, ::-1]
        return StateTable(
            density_step=densities[1],
            first_temperature=temperatures[0],
            temperature_step=temperatures[1] - temperatures[0],
            energy=rising_energy,
            compressibility=compressibility,
        )
