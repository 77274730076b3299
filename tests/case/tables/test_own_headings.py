import pytest

from tests.case.tables.support import source


@pytest.mark.parametrize(
    ("table", "names"),
    [
        (
            "Allowed stress, MPa\nT, °C;St20;09Г2С;316L\n20;147;196;150\n100;142;177;141\n",
            ["T", "St20", "09Г2С", "316L"],
        ),
        ("Allowed stress, MPa;;\nT;St20;40Х\n20;147,5;196\n100;142;177\n", ["T", "St20", "40Х"]),
        ("T [°C],09Г2С [MPa]\n20,196\n100,177\n", ["T", "09Г2С"]),
        ("T [°C];09Г2С [MPa];20 [MPa]\n20;170;147\n200;148;136\n", ["T", "09Г2С", "20"]),
        ("grade;allowed, MPa\n09Г2С;196\n12Х18Н10Т;184\n", ["grade", "allowed"]),
        ("Sizes in stock\nd, mm\n10,5\n12,5\n", ["d"]),
    ],
)
def test_the_header_is_found_below_a_title_and_may_name_grades_of_steel(table, names):
    read = source(table).read_all()
    assert list(read.headers) == names
    assert read.rows == 2
