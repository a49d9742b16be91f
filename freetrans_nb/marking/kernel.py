"""A Jupyter kernel that runs one student's code, by way of nbclient."""

import asyncio
import json
import logging
import math
import os
import subprocess
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_async
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from .files import Refused

STARTUP = 120  # seconds
ENVIRONMENT = {
    "MPLBACKEND": "agg",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONDONTWRITEBYTECODE": "1",
    "PYTHONHASHSEED": "0",
}
# The kernel must import this very copy of the package, and no student's.
SET_UP = """
import sys
sys.path.insert(0, {root!r})
from freetrans_nb.marking import desk
del sys.path[0]
desk.current = desk.Desk(get_ipython(), {verdict_file!r})
del desk, sys
"""
DESK = "__import__('sys').modules['freetrans_nb.marking.desk'].current"
SILENT = logging.Logger(__name__, logging.CRITICAL + 1)


class Lost(Exception):
    """The kernel crashed or hung, and is gone. The text says which."""


class Crashed(Lost):
    pass


class _Client(NotebookClient):
    def output(self, *_: Any, **__: Any) -> None:
        """Keep no output, however much there is."""


class Kernel:
    """Starts when it is first needed, and again after it is lost."""

    def __init__(self, scratch: Path) -> None:
        self._scratch, self._verdict_file = scratch, scratch / "verdict.json"
        self._client: NotebookClient | None = None
        self.used = False  # whether it has graded an answer

    async def clear(self, folder: Path) -> None:
        """Make ready for an answer that runs in `folder`."""
        if self._client is None:
            await self._start()
        await self.run(f"{DESK}.clear({str(folder)!r})", STARTUP)

    async def grade(self, name: str, seed: int, seconds: float, patience: float) -> dict[str, Any]:
        """The report of `Desk.grade`."""
        self._verdict_file.unlink(missing_ok=True)
        await self.run(f"{DESK}.grade({name!r}, {seed}, {seconds})", patience)
        try:
            report = json.loads(self._verdict_file.read_bytes())
        except (OSError, ValueError):
            await self.stop()
            raise Crashed("left the kernel unable to report") from None
        self.used = True
        if not report["reusable"]:
            await self.stop()
        return report

    async def run(self, source: str, patience: float) -> None:
        """Run some code. An exception in it is the desk's to note."""
        assert self._client is not None
        self._client.nb.cells = [nbformat.v4.new_code_cell(source)]
        self._client.timeout = math.ceil(patience)
        try:
            await self._client.async_execute_cell(self._client.nb.cells[0], 0, store_history=False)
        except CellTimeoutError:
            await self.stop()
            raise Lost(f"had not stopped after {patience:g} s") from None
        except DeadKernelError:
            await self.stop()
            if (task := asyncio.current_task()) and task.cancelling():
                raise asyncio.CancelledError from None  # nbclient takes Ctrl+C for a dead kernel
            raise Crashed("crashed the kernel") from None

    async def stop(self) -> None:
        client, self._client, self.used = self._client, None, False
        if client is not None and client.km is not None:
            if client.kc is not None:
                client.kc.stop_channels()
            if client.km.has_kernel:
                await ensure_async(client.km.shutdown_kernel(now=True))

    async def _start(self) -> None:
        for _ in range(3):  # another program may take a port between its choice and its use
            try:
                return await self._launch()
            except (RuntimeError, CellExecutionError, Lost) as error:
                cause = str(error)
                await self.stop()
        raise Refused(f"No kernel starts ({cause}). Try: python -m pip install --upgrade ipykernel")

    async def _launch(self) -> None:
        # With no folders to search, "python3" is this interpreter, whatever kernels are installed.
        manager = AsyncKernelManager(
            kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), log=SILENT
        )
        self._client = _Client(
            nbformat.v4.new_notebook(),
            manager,
            log=SILENT,
            allow_errors=True,
            record_timing=False,
            startup_timeout=STARTUP,
            extra_arguments=["--IPKernelApp.capture_fd_output=False"],
        )
        await self._client.async_start_new_kernel(
            cwd=str(self._scratch),
            env=os.environ | ENVIRONMENT | {"IPYTHONDIR": str(self._scratch / "ipython")},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        await self._client.async_start_new_kernel_client()
        root = str(Path(__file__).resolve().parents[2])
        self._client.allow_errors = False
        await self.run(SET_UP.format(root=root, verdict_file=str(self._verdict_file)), STARTUP)
        self._client.allow_errors = True
