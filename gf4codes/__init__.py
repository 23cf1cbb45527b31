"""Self-dual additive codes over GF(4), graph states and Boolean functions, exactly.

The names here, `gf4codes.testing` and `gf4codes.toolkit` are the public interface. Each name
is imported when first used, which keeps start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gf4codes.algebra.code import AdditiveCode as AdditiveCode
    from gf4codes.algebra.convert import decompose as decompose
    from gf4codes.algebra.convert import to_code as to_code
    from gf4codes.algebra.convert import to_function as to_function
    from gf4codes.algebra.convert import to_graph as to_graph
    from gf4codes.algebra.field import LocalOperation as LocalOperation
    from gf4codes.algebra.field import trace_inner_product as trace_inner_product
    from gf4codes.algebra.function import BooleanFunction as BooleanFunction
    from gf4codes.algebra.graph import Graph as Graph
    from gf4codes.algebra.spectra import Spectrum as Spectrum
    from gf4codes.algebra.spectra import power_distribution as power_distribution
    from gf4codes.algebra.spectra import spectrum as spectrum
    from gf4codes.algebra.state import to_tableau as to_tableau
    from gf4codes.census.circulants import CirculantResult as CirculantResult
    from gf4codes.census.circulants import best_circulant as best_circulant
    from gf4codes.census.classify import classify as classify
    from gf4codes.census.reader import Audit as Audit
    from gf4codes.census.reader import CodeClass as CodeClass
    from gf4codes.census.reader import audit_census as audit_census
    from gf4codes.census.reader import read_census as read_census
    from gf4codes.census.sampling import par_sample as par_sample
    from gf4codes.census.sweep import verify_all as verify_all
    from gf4codes.census.tally import LengthSummary as LengthSummary
    from gf4codes.equivalence.decide import AutomorphismGroup as AutomorphismGroup
    from gf4codes.equivalence.decide import CodeMap as CodeMap
    from gf4codes.equivalence.decide import Equivalence as Equivalence
    from gf4codes.equivalence.decide import automorphism_group as automorphism_group
    from gf4codes.equivalence.decide import canonical as canonical
    from gf4codes.equivalence.decide import equivalent as equivalent
    from gf4codes.equivalence.function_orbit import FunctionOrbitMember as FunctionOrbitMember
    from gf4codes.equivalence.function_orbit import function_orbit as function_orbit
    from gf4codes.equivalence.orbits import OrbitMember as OrbitMember
    from gf4codes.equivalence.orbits import bipartite_member as bipartite_member
    from gf4codes.equivalence.orbits import fewest_edges_member as fewest_edges_member
    from gf4codes.equivalence.orbits import orbit as orbit
    from gf4codes.equivalence.orbits import orbit_graph as orbit_graph
    from gf4codes.equivalence.orbits import regular_member as regular_member
    from gf4codes.errors import CensusError as CensusError
    from gf4codes.errors import Gf4codesError as Gf4codesError
    from gf4codes.errors import InputError as InputError
    from gf4codes.errors import NotApplicableError as NotApplicableError
    from gf4codes.errors import PluginError as PluginError
    from gf4codes.errors import TooCostlyError as TooCostlyError
    from gf4codes.formats.writers import write as write
    from gf4codes.inputs import parse as parse
    from gf4codes.inputs import read as read
    from gf4codes.inputs import read_all as read_all
    from gf4codes.invariants.compute import Report as Report
    from gf4codes.invariants.compute import Result as Result
    from gf4codes.invariants.compute import compute as compute
    from gf4codes.invariants.compute import compute_all as compute_all
    from gf4codes.invariants.compute import evaluate as evaluate
    from gf4codes.invariants.contract import Check as Check
    from gf4codes.invariants.contract import Construction as Construction
    from gf4codes.invariants.contract import Invariant as Invariant
    from gf4codes.invariants.contract import Method as Method
    from gf4codes.invariants.contract import Vertices as Vertices
    from gf4codes.invariants.contract import Witnessed as Witnessed
    from gf4codes.invariants.contract import Word as Word
    from gf4codes.invariants.hooks import hookimpl as hookimpl
    from gf4codes.invariants.registry import PluginInfo as PluginInfo
    from gf4codes.invariants.registry import constructions as constructions
    from gf4codes.invariants.registry import plugins as plugins
    from gf4codes.invariants.registry import use_plugin as use_plugin
    from gf4codes.invariants.verify import CheckResult as CheckResult
    from gf4codes.invariants.verify import Verification as Verification
    from gf4codes.invariants.verify import verify as verify
    from gf4codes.paper.claim import Claim as Claim
    from gf4codes.paper.run import reproduce_paper as reproduce_paper
    from gf4codes.pictures.draw import draw as draw
    from gf4codes.runtime.progress import progress as progress
    from gf4codes.runtime.progress import report_bounds as report_bounds

_PUBLIC = {
    "algebra.code": ["AdditiveCode"],
    "algebra.convert": ["decompose", "to_code", "to_function", "to_graph"],
    "algebra.field": ["LocalOperation", "trace_inner_product"],
    "algebra.function": ["BooleanFunction"],
    "algebra.graph": ["Graph"],
    "algebra.spectra": ["Spectrum", "power_distribution", "spectrum"],
    "algebra.state": ["to_tableau"],
    "census.circulants": ["CirculantResult", "best_circulant"],
    "census.classify": ["classify"],
    "census.reader": ["Audit", "CodeClass", "audit_census", "read_census"],
    "census.sampling": ["par_sample"],
    "census.sweep": ["verify_all"],
    "census.tally": ["LengthSummary"],
    "equivalence.decide": [
        "AutomorphismGroup",
        "CodeMap",
        "Equivalence",
        "automorphism_group",
        "canonical",
        "equivalent",
    ],
    "equivalence.function_orbit": ["FunctionOrbitMember", "function_orbit"],
    "equivalence.orbits": [
        "OrbitMember",
        "bipartite_member",
        "fewest_edges_member",
        "orbit",
        "orbit_graph",
        "regular_member",
    ],
    "errors": [
        "CensusError",
        "Gf4codesError",
        "InputError",
        "NotApplicableError",
        "PluginError",
        "TooCostlyError",
    ],
    "formats.writers": ["write"],
    "inputs": ["parse", "read", "read_all"],
    "invariants.compute": ["Report", "Result", "compute", "compute_all", "evaluate"],
    "invariants.contract": [
        "Check",
        "Construction",
        "Invariant",
        "Method",
        "Vertices",
        "Witnessed",
        "Word",
    ],
    "invariants.hooks": ["hookimpl"],
    "invariants.registry": ["PluginInfo", "constructions", "plugins", "use_plugin"],
    "invariants.verify": ["CheckResult", "Verification", "verify"],
    "paper.claim": ["Claim"],
    "paper.run": ["reproduce_paper"],
    "pictures.draw": ["draw"],
    "runtime.progress": ["progress", "report_bounds"],
}
_HOME = {name: module for module, names in _PUBLIC.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOME)

    def __getattr__(name: str) -> Any:
        if name not in _HOME:
            raise AttributeError(f"module 'gf4codes' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"gf4codes.{_HOME[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return __all__
