"""The source of the compiled loop that draws rows of numbers. `drawing.py` says how it repeats NumPy's.

Its arrays are: the generator's state; the strips' widths; their edges; the addresses of NumPy's function and of its
argument, and the number of rows; whether each row is uniform; and then the rows.
"""

from stdcalc.simulation.machine_code import array_addresses

# Of the 64 random bits of a normal number, the lowest 8 choose a strip, one gives the sign, and 52 a place in it.
STRIPS = 256
PLACE_SHIFT = 9
PLACE_BITS = 52
# The state of the SFC64 generator.
WORDS = ("a", "b", "c", "counter")

_ADDRESSES = "\n".join(array_addresses(5))


def _each_word(line: str) -> str:
    return "\n".join(line.replace("WORD", word).replace("INDEX", str(index)) for index, word in enumerate(WORDS))


def _row(name: str, number: str) -> str:
    """The function that fills one row. `number` turns `%bits` into `%number`, and sets each `%WORD.after`."""
    return f"""
define internal void @{name}(ptr %arrays, ptr %numbers, i64 %size) {{
entry:
    {_ADDRESSES}
    {_each_word("%WORD.place = getelementptr i64, ptr %array0, i64 INDEX")}
    {_each_word("%WORD.first = load i64, ptr %WORD.place")}
    br label %loop
loop:
    %at = phi i64 [0, %entry], [%next, %made]
    {_each_word("%WORD = phi i64 [%WORD.first, %entry], [%WORD.after, %made]")}
    %sum = add i64 %a, %counter
    %bits = add i64 %sum, %b
    %b.shifted = lshr i64 %b, 11
    %a.next = xor i64 %b, %b.shifted
    %b.next = mul i64 %c, 9
    %c.turned = call i64 @llvm.fshl.i64(i64 %c, i64 %c, i64 24)
    %c.next = add i64 %c.turned, %bits
    %counter.next = add i64 %counter, 1
    {number}
    %target = getelementptr double, ptr %numbers, i64 %at
    store double %number, ptr %target
    %next = add i64 %at, 1
    %more = icmp slt i64 %next, %size
    br i1 %more, label %loop, label %done
done:
    {_each_word("store i64 %WORD.after, ptr %WORD.place")}
    ret void
}}"""


_UNIFORM = f"""
    br label %made
made:
    {_each_word("%WORD.after = phi i64 [%WORD.next, %loop]")}
    %top = lshr i64 %bits, 11
    %whole = sitofp i64 %top to double
    %number = fmul double %whole, {2.0**-53:.17e}"""

_NORMAL = f"""
    %strip = and i64 %bits, {2 * STRIPS - 1}
    %high = lshr i64 %bits, {PLACE_SHIFT}
    %place = and i64 %high, {2**PLACE_BITS - 1}
    %width.place = getelementptr double, ptr %array1, i64 %strip
    %width = load double, ptr %width.place
    %whole = sitofp i64 %place to double
    %inner = fmul double %whole, %width
    %edge.place = getelementptr i64, ptr %array2, i64 %strip
    %edge = load i64, ptr %edge.place
    %is_inner = icmp ult i64 %place, %edge
    br i1 %is_inner, label %made, label %ask_numpy, !prof !{{!"branch_weights", i32 99, i32 1}}
ask_numpy:
    {_each_word("store i64 %WORD, ptr %WORD.place")}
    %function = load ptr, ptr %array3
    %argument.place = getelementptr i64, ptr %array3, i64 1
    %argument = load ptr, ptr %argument.place
    %outer = call double %function(ptr %argument)
    {_each_word("%WORD.left = load i64, ptr %WORD.place")}
    br label %made
made:
    {_each_word("%WORD.after = phi i64 [%WORD.next, %loop], [%WORD.left, %ask_numpy]")}
    %number = phi double [%inner, %loop], [%outer, %ask_numpy]"""

SOURCE = f"""
declare i64 @llvm.fshl.i64(i64, i64, i64)
{_row("uniform", _UNIFORM)}
{_row("normal", _NORMAL)}
define i64 @run(ptr %arrays, i64 %size) {{
entry:
    {_ADDRESSES}
    %count.place = getelementptr i64, ptr %array3, i64 2
    %count = load i64, ptr %count.place
    %rows = getelementptr ptr, ptr %arrays, i64 5
    br label %loop
loop:
    %row = phi i64 [0, %entry], [%next, %loop]
    %row.place = getelementptr ptr, ptr %rows, i64 %row
    %numbers = load ptr, ptr %row.place
    %kind.place = getelementptr i8, ptr %array4, i64 %row
    %kind = load i8, ptr %kind.place
    %is_uniform = icmp ne i8 %kind, 0
    %fill = select i1 %is_uniform, ptr @uniform, ptr @normal
    call void %fill(ptr %arrays, ptr %numbers, i64 %size)
    %next = add i64 %row, 1
    %more = icmp slt i64 %next, %count
    br i1 %more, label %loop, label %done
done:
    ret i64 0
}}
"""
