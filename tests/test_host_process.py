"""The library is a guest in its user's program: signals, forks, threads, the program's end and pickling."""

import copy
import importlib
import inspect
import pickle
import re
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import cached_property
from multiprocessing import get_context
from pathlib import Path

import networkx as nx
import psutil
import pytest

import stabcas
from stabcas import cas, codes, sweeps, theorems
from stabcas.cas.complexes import Complex, TensorProduct
from stabcas.cas.presentations import Presentation
from stabcas.cas.rings import backends
from stabcas.constructions import boundaries, products, surfaces

ROOT = Path(__file__).parent.parent
HARD_TO_FACTOR = (2**521 - 1) * (2**607 - 1)
PRELUDE = f"""
import multiprocessing, os, signal, sys, threading, time
import stabcas
from stabcas import cas
from stabcas.cas.rings import backends
HARD_TO_FACTOR = {HARD_TO_FACTOR}
def use_pari():
    assert cas.smith([[2, 4], [6, 8]]).form == [[2, 0], [0, 4]]
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's account of a process")


def run(program, **options):
    """What a program prints. It must end with 0, and complain of nothing."""
    words = [sys.executable, "-P", "-c", PRELUDE + textwrap.dedent(program)]
    ended = subprocess.run(words, capture_output=True, text=True, timeout=120, **options)
    assert (ended.returncode, ended.stderr) == (0, "")
    return ended.stdout.strip()


@on_linux
def test_pari_leaves_the_signal_handlers_and_their_stack_alone():
    run("""
        import ctypes
        def state():
            stack = ctypes.create_string_buffer(64)
            ctypes.CDLL(None).sigaltstack(None, stack)
            with open("/proc/self/status") as status:
                masks = [line for line in status if line.startswith(("SigIgn", "SigCgt", "SigBlk"))]
            return masks, stack.raw, [signal.getsignal(number) for number in signal.Signals]
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.signal(signal.SIGALRM, print)
        before = state()
        use_pari()
        assert len(backends.prime_factors(2**137 - 1)) == 2 and state() == before
    """)


@pytest.mark.slow
def test_a_hangup_under_nohup_leaves_a_false_claim_refuted():
    printed = run("""
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        code = {"kind": "bicycle", "f": "(1+x)*(1+x^21+x^137)", "g": "1+y", "claims": {"k": 99}}
        assert stabcas.load(code).anyons.periods[0].value == 2**137 - 1
        signal.raise_signal(signal.SIGHUP)
        print(stabcas.certify(code | {"torus": [5, 5]}).claims["k"])
    """)
    assert printed == "refuted"


def test_converting_to_pari_gives_back_the_programs_signals():
    printed = run("""
        from stabcas.convert import to_pari
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        for number in (signal.SIGINT, signal.SIGALRM):
            signal.signal(number, lambda number, frame: print(signal.Signals(number).name))
        to_pari(cas.Ring(2)(1))
        for number in (signal.SIGHUP, signal.SIGINT, signal.SIGALRM):
            signal.raise_signal(number)
    """)
    assert printed.split() == ["SIGINT", "SIGALRM"]


def test_a_hangup_that_the_program_ignores_does_not_stop_pari():
    program = """
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        use_pari()
        threading.Timer(0.05, os.killpg, [0, signal.SIGHUP]).start()
        try:
            with cas.time_limit(0.3):
                backends.prime_factors(HARD_TO_FACTOR)
        except cas.TimeLimitError:
            print("ran to the limit")
    """
    assert run(program, start_new_session=True) == "ran to the limit"


def test_ctrl_c_stops_pari_and_the_next_call_works():
    printed = run("""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            backends.prime_factors(HARD_TO_FACTOR)
        except KeyboardInterrupt:
            use_pari()
            print("stopped")
    """)
    assert printed == "stopped"


def test_a_time_limit_stops_pari_and_leaves_no_process_at_work():
    backends.prime_factors(6)
    before = set(psutil.Process().children())
    with pytest.raises(cas.TimeLimitError), cas.time_limit(0.1):
        backends.prime_factors(HARD_TO_FACTOR)
    assert set(psutil.Process().children()) < before
    assert backends.prime_factors(12) == [(2, 2), (3, 1)]


def test_pari_works_in_a_worker_that_another_thread_forks():
    run("""
        from stabcas.convert import to_pari
        def convert():
            try:
                return bool(to_pari(cas.Ring(2)(1)))
            except cas.InputError:
                return False
        use_pari(), convert()
        # The pool's own thread forks each worker after the first.
        with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
            assert [pool.apply_async(convert).get(60) for _ in range(2)] == [True, False]
            for _ in range(2):
                pool.apply_async(use_pari).get(60)
        use_pari()
    """)


def test_threads_share_one_process_that_ignores_the_current_folder(tmp_path):
    program = """
        import psutil
        for name in ("cypari2", "signal"):
            with open(name + ".py", "w") as file:
                file.write("raise SystemExit")
        sys.path.insert(0, "")
        os.environ["PYTHONPATH"] = "." + os.pathsep + os.environ.get("PYTHONPATH", "")
        seen = set()
        for _ in range(3):
            thread = threading.Thread(target=use_pari)
            thread.start(), thread.join()
            seen.update(psutil.Process().children())
        [child] = seen
        child.kill(), child.wait()
        use_pari()
    """
    run(program, cwd=tmp_path)


@on_linux
def test_a_call_of_pari_ends_with_the_program():
    pid = run("""
        import psutil
        use_pari()
        threading.Thread(target=backends.prime_factors, args=[HARD_TO_FACTOR], daemon=True).start()
        time.sleep(0.2)
        print(psutil.Process().children()[0].pid, flush=True)
        os._exit(0)
    """)
    with suppress(psutil.NoSuchProcess):
        child, end = psutil.Process(int(pid)), time.monotonic() + 30
        while child.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > end:
                child.kill()
                pytest.fail("PARI went on")
            time.sleep(0.01)


KERNELS = {
    "a long Gröbner basis": """
        rows = [["1 + x^91*z + y^77", "1 + y^83*x + z^71", "1 + z^97*y + x^89"]]
        started.set(), cas.kernel(cas.Matrix(cas.Ring(2, "x y z"), rows))""",
    "short eliminations": "cas.kernel([[1] * 50] * 50), started.set()",
    "coset enumeration": """
        from stabcas.cas.presentations import Presentation
        started.set(), Presentation.parse("ab", ["a^2", "b^3", "(a*b)^7"]).regular_representation()""",
    "the distance search": """
        code = {"kind": "bicycle", "f": "x^3+y^10+y^17", "g": "y^5+x^3+x^19", "torus": [21, 18]}
        stabcas.certify(code, threads=1, progress=lambda ends: ends.overall.lower > 14 and started.set())""",
}


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_program_can_end_while_a_daemon_thread_is_in_a_kernel(kernel):
    run(f"""
        import types
        class SlowToFree:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)
        sys.modules["slow"] = types.ModuleType("slow")
        sys.modules["slow"].value = SlowToFree()
        started = threading.Event()
        def work(step=compile({textwrap.dedent(KERNELS[kernel])!r}, "kernel", "exec")):
            while True:
                exec(step, globals())
        threading.Thread(target=work, daemon=True).start()
        started.wait()
        time.sleep(0.1)
    """)


def test_too_many_anyons_are_refused_before_the_work():
    code = stabcas.load({"kind": "bicycle", "f": "1+x^1000000", "g": "1+y"})
    with pytest.raises(cas.LimitError, match="4,096"), cas.time_limit(60):
        code.anyons  # noqa: B018


def public_classes():
    for module, names in re.findall(
        r"(?m)^\| `(stabcas[\w.]*)` \| (.*?) \|", (ROOT / "docs/api.md").read_text()
    ):
        values = (getattr(importlib.import_module(module), name) for name in re.findall(r"`(\w+)`", names))
        yield from filter(inspect.isclass, values)


def examples():
    """A function that makes a fresh value, for each public class."""
    ring = cas.Ring(4, "x")
    matrix = cas.Matrix(ring, [["2 + 2*x", "1 - x^2"]])
    line = Complex([matrix])
    family = {"kind": "bicycle", "f": "1+x", "g": "1+y", "torus": ["{L}", 2], "parameters": {"L": [2, 3]}}

    def toric():
        return stabcas.load("toric").with_torus([3, 3])

    def cube():
        return surfaces.planar_map(nx.cubical_graph())

    def product():
        return products.hypergraph_product(*[stabcas.load({"kind": "css", "hz": [[1, 1]]})] * 2)

    return {
        "Ring": lambda: ring,
        "Polynomial": lambda: matrix[0, 0],
        "Matrix": lambda: matrix,
        "TermOrder": lambda: cas.TermOrder.standard(2),
        "Sublattice": lambda: cas.Sublattice([[0, 12], [6, 4]]),
        "Submodule": lambda: cas.image(matrix),
        "Excitations": lambda: stabcas.load("x-cube").excitations,
        "Quotient": lambda: cas.cokernel(matrix),
        "AbelianGroup": lambda: cas.AbelianGroup([2, 4]),
        "Subgroup": lambda: cas.AbelianGroup([2, 4]).subgroup([(1, 2)]),
        "QuadraticForm": lambda: cas.QuadraticForm([2, 2], ["1/4", "3/4"]),
        "Complex": lambda: line,
        "TensorProduct": lambda: TensorProduct(line, line),
        "Presentation": lambda: Presentation.parse("a", ["a^3"]),
        "FiniteGroup": lambda: products.FiniteGroup.parse("<a | a^3>"),
        "LatticeCode": toric,
        "FiniteCode": lambda: toric().on_torus(),
        "Anyons": lambda: toric().anyons,
        "Distances": lambda: codes.find_distance(toric().on_torus()),
        "Distance": lambda: codes.find_distance(toric().on_torus()).overall,
        "Result": lambda: stabcas.certify(toric()),
        "Report": lambda: stabcas.check(stabcas.certify(toric()).certificate()),
        "Cut": boundaries.Cut,
        "BoundaryAlgebra": lambda: boundaries.BoundaryAlgebra(toric()),
        "BoundaryAnyons": lambda: boundaries.BoundaryAlgebra(toric()).anyons,
        "DefectAlgebra": lambda: boundaries.DefectAlgebra(toric()),
        "Boundaries": lambda: stabcas.boundaries("toric"),
        "Boundary": lambda: stabcas.boundaries("toric").build("m"),
        "Verification": lambda: stabcas.boundaries("toric").build("m").verification,
        "Defects": lambda: stabcas.defects("toric"),
        "Defect": lambda: stabcas.defects("toric").build(1),
        "Layout": lambda: boundaries.cylinder(toric(), [3, 3], "e", "e").structure,
        "CodeComplex": lambda: products.CodeComplex.of(product()),
        "CoupledLayers": lambda: products.CoupledLayers(product()),
        "Map": cube,
        "Surface": lambda: surfaces.Surface(cube(), {}),
        "VertexSurface": lambda: surfaces.surface_code(cube()).structure,
        "MajoranaCode": lambda: surfaces.majorana_surface_code(cube()),
        "Majorana": lambda: surfaces.Majorana((0, 1)),
        "Family": lambda: sweeps.load_family(family),
        "Row": lambda: sweeps.Row(0, "certified"),
        "Ranking": sweeps.Ranking,
        "Theorem": lambda: theorems.all_theorems()[0],
        "Outcome": lambda: theorems.Outcome(theorems.all_theorems()[0]),
    }


def used(value):
    """Reads every public property, which fills the caches, and returns what each prints as."""
    shown = {}
    for name, member in inspect.getmembers(type(value)):
        if isinstance(member, property | cached_property) and not name.startswith("_"):
            with suppress(cas.InputError):
                shown[name] = re.sub("0x[0-9a-f]+", "", repr(getattr(value, name)))
    return shown


@pytest.mark.parametrize("kind", dict.fromkeys(public_classes()), ids=lambda kind: kind.__name__)
def test_every_public_value_pickles_and_copies_before_and_after_use(kind):
    value = kind("a message") if issubclass(kind, Exception) else examples()[kind.__name__]()
    assert isinstance(value, kind)
    copies = [pickle.loads(pickle.dumps(value)), copy.deepcopy(value)]
    expected = used(value)
    copies += [pickle.loads(pickle.dumps(value)), copy.deepcopy(value)]
    for made in copies:
        assert type(made) is type(value) and used(made) == expected


@pytest.mark.parametrize("modulus", [2, 12, 2**61 - 1])
def test_a_copied_quotient_keeps_its_coordinates(modulus):
    ring = cas.Ring(modulus, "x y")
    module, vector = cas.cokernel(cas.Matrix(ring, [["1 + x + x^3", "y - x"]])), cas.Matrix(ring, [["y^5"]])
    expected = module.coordinates(vector).tolist()
    assert pickle.loads(pickle.dumps(module)).coordinates(vector).tolist() == expected


def test_a_pool_of_processes_certifies_lattice_codes():
    lattice_codes = [stabcas.load(name) for name in ("toric", "color")]
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        results = list(pool.map(stabcas.certify, lattice_codes))
    assert [list(result.fusion_group) for result in results] == [[2, 2], [2, 2, 2, 2]]
    assert stabcas.check(results[1].certificate()).valid
