"""A kernel that `warm_up` misses would be compiled in the middle of some request, far past its time limit."""

import os
import subprocess
import sys

_UNCOMPILED = """
import sys, numba, solver
solver.warm_up()
kernels = {
    f"{name}.{attribute}": value
    for name, module in sys.modules.items() if name.startswith("solver")
    for attribute, value in vars(module).items() if isinstance(value, numba.core.dispatcher.Dispatcher)
}
before = {name: len(kernel.signatures) for name, kernel in kernels.items()}
from tests.solver.workload import run
run()
print(*[name for name, kernel in kernels.items() if len(kernel.signatures) > before[name]])
"""


def python(code, **environment):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_no_kernel_is_compiled_after_the_warm_up():
    assert python(_UNCOMPILED) == ""


def test_the_kernels_also_run_uncompiled_where_every_index_is_checked():
    code = "from tests.solver.workload import run_small; print(run_small())"
    assert python(code, NUMBA_DISABLE_JIT="1") == python(code)
