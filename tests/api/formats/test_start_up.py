import subprocess
import sys


def test_a_bicycle_code_loads_without_the_other_constructions():
    program = "import stabcas, sys; stabcas.export('gross'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split()
    assert "stabcas.files.kinds" in modules
    assert not [name for name in modules if name.endswith((".products", ".surfaces", ".boundaries"))]
