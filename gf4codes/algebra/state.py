"""The stabilizer state of a signed code, as a circuit that prepares it."""

from typing import TYPE_CHECKING, Any

from gf4codes.algebra.bits import Basis, members
from gf4codes.algebra.code import AdditiveCode
from gf4codes.algebra.convert import to_code
from gf4codes.algebra.field import X, Y, Z
from gf4codes.errors import Gf4codesError, InputError

if TYPE_CHECKING:
    import stim

# By the images of Z and X under the operation that takes a coordinate to graph form: the gate
# that takes it back, and the Pauli whose sign that gate flips.
_UNDOING_GATES = {(Z, Y): ("S", X), (X, Z): ("H", Y), (Y, Z): ("C_XYZ", 0)}


def preparation_circuit(value: Any) -> str:
    """Stim text that takes |0...0> to the state. Unsigned generators count as positive."""
    code = to_code(value)
    graph, operations = code.graph_form()
    gates = [_UNDOING_GATES.get((op(Z), op(X)), ("", 0)) for op in operations]
    layers = {
        "H": list(range(code.n)),
        "CZ": [vertex for edge in graph.edges for vertex in edge],
        "Z": members(_phase_flips(code, [flipped for _, flipped in gates])),
    }
    lines = list(layers.items())
    for name, _ in _UNDOING_GATES.values():
        lines.append((name, [v for v, gate in enumerate(gates) if gate[0] == name]))
    return "\n".join(f"{name} {' '.join(map(str, qubits))}" for name, qubits in lines if qubits)


def _phase_flips(code: AdditiveCode, flipped: list[int]) -> int:
    """The vertices at which Z must act on the graph state for every sign to come out right."""
    graph, operations = code.graph_form()
    sign_changes = ((code.generators == flipped) & (code.generators != 0)).sum(axis=1).tolist()
    equations = Basis()
    for row, vector in enumerate(code.transformed(operations)._vectors):
        x = vector >> code.n
        # A product of graph generators has a sign for each edge inside it and each pair of Ys.
        twice_edges = sum((graph.rows[v] & x).bit_count() for v in members(x))
        negative = (twice_edges + (x & vector).bit_count()) // 2 + sign_changes[row]
        negative += bool(code.signs and code.signs[row] < 0)
        equation = equations.remainder(x << 1 | negative & 1)
        if equation != 1:
            equations.add(equation)
        elif code.signs:
            raise InputError(
                f"no state has these signs: generator {row + 1} is minus a product of earlier ones"
            )
    return sum((equation & 1) << v for v, equation in enumerate(equations.reduced()))


def import_stim() -> Any:
    try:
        import stim
    except ImportError:
        raise Gf4codesError("this needs Stim: install the extra gf4codes[stim]") from None
    return stim


def to_tableau(value: Any) -> "stim.Tableau":
    """A Stim tableau that takes |0...0> to the state, signs included."""
    return import_stim().Circuit(preparation_circuit(value)).to_tableau()
