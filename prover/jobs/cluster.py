"""Tasks on a Dask cluster, which may have other versions, or vanish."""

import asyncio
import logging
import pickle
import queue
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import checker

from ..errors import ClusterError, InputError

_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 60
_POLL_SECONDS = 1
_RESTART_SECONDS = 10  # in which a nanny may bring the last worker back
_TIMEOUTS = (TimeoutError, asyncio.TimeoutError)  # two classes in Python 3.10


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._last_saw_a_worker = time.monotonic()

    def require_fit(self) -> None:
        """Wait for a worker, and compare versions before any code is sent."""
        with self._explained():
            _require_same_dask(self._client.get_versions())
            if not self._has_workers():
                print("prove: waiting for a `dask worker` to join the scheduler", file=sys.stderr)
                while not self._has_workers():
                    time.sleep(_POLL_SECONDS)
                _require_same_dask(self._client.get_versions())
            answers = self._client.run(_envoy(), checker.__version__, pickle.dumps((int, 0)))
        for worker, answer in answers.items():
            if isinstance(answer, str):
                raise InputError(f"the Dask worker {worker} {answer}")

    def map(
        self, function: Callable[[Any], Any], tasks: Sequence[Any]
    ) -> Iterator[tuple[Any, Any]]:
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        pending = {}
        with self._explained():
            for task in tasks:
                parcel = pickle.dumps((function, task))
                future = self._client.submit(_envoy(), checker.__version__, parcel, pure=False)
                future.add_done_callback(finished.put)
                pending[future] = task
        self._last_saw_a_worker = time.monotonic()
        while pending:
            with self._explained():
                future, answer = self._next_answer(finished)
            if isinstance(answer, str):
                raise ClusterError(f"a Dask worker {answer}")
            future.release()
            result, error = pickle.loads(answer)
            if error is not None:
                raise error
            yield pending.pop(future), result

    def _next_answer(self, finished: "queue.SimpleQueue[Any]") -> tuple[Any, bytes | str]:
        patience = _POLL_SECONDS
        while True:
            try:
                future = finished.get(timeout=_POLL_SECONDS)
                answer = future.result(timeout=patience)
            except queue.Empty:
                self._require_a_worker()
            except _TIMEOUTS:  # the result is large, or its worker has just died
                finished.put(future)
                patience = min(2 * patience, 10 * _ANSWER_SECONDS)
                self._require_a_worker()
            else:
                self._last_saw_a_worker = time.monotonic()
                return future, answer

    def _require_a_worker(self) -> None:
        if self._has_workers():
            self._last_saw_a_worker = time.monotonic()
        elif time.monotonic() - self._last_saw_a_worker > _RESTART_SECONDS:
            raise ClusterError(f"the last worker of the Dask scheduler at {self._address} is gone")

    def _has_workers(self) -> bool:
        if self._client.status != "running":
            raise ConnectionError
        return bool(self._client.nthreads(callback_timeout=_ANSWER_SECONDS))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Dask fails with many classes of error, which differ between its versions."""
        try:
            yield
        except (InputError, ClusterError):
            raise
        except (Exception, asyncio.CancelledError) as error:
            if isinstance(error, (OSError, *_TIMEOUTS)) or self._client.status != "running":
                raise ClusterError(f"lost the Dask scheduler at {self._address}") from None
            raise ClusterError(f"the cluster lost a task ({_brief(error)})") from None


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install distributed`") from None
    dask: Any = distributed
    _silence_dask()
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, AssertionError, *_TIMEOUTS) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {_brief(error)}") from None
    except Exception as error:
        raise InputError(
            f"the Dask scheduler at {address} does not answer as expected ({_brief(error)});"
            f" it needs the version of distributed that is here, {dask.__version__}"
        ) from None
    try:
        cluster = Cluster(client, address)
        cluster.require_fit()
        yield cluster
    finally:
        with suppress(Exception):
            client.close(timeout=_POLL_SECONDS)


def _envoy() -> Callable[[str, bytes], bytes | str]:
    """The function that workers run. It gives a pickled (result, error), or what is wrong there.

    A task's error is returned, since Dask would raise it here, where it could pass for Dask's own.
    Being nested, it travels by value, and its task is opaque bytes. So the scheduler needs no
    nlsproof, and a worker without it, even one that joins late, says so instead of dying.
    """

    def nlsproof(version: str, parcel: bytes) -> bytes | str:
        import importlib
        import pickle

        remedy = f"install nlsproof {version} there, as it is here"
        try:
            found = importlib.import_module("checker").__version__
            if found != version:
                return f"has nlsproof {found}; {remedy}"
            importlib.import_module("prover.kinds")
            function, task = pickle.loads(parcel)
        except Exception as error:
            return f"cannot load nlsproof ({error}); {remedy}"
        try:
            return pickle.dumps((function(task), None))
        except Exception as error:
            try:
                pickle.loads(answer := pickle.dumps((None, error)))
            except Exception:
                answer = pickle.dumps((None, RuntimeError(repr(error))))
            return answer

    return nlsproof


def _require_same_dask(versions: dict[str, Any]) -> None:
    """Dask's messages differ between its versions, and code sent by value between Python's."""

    def essentials(member: dict[str, Any]) -> str:
        packages = member["packages"]
        python = ".".join(packages["python"].split(".")[:2])
        return f"distributed {packages['distributed']} on Python {python}"

    here = essentials(versions["client"])
    members = {f"worker {name}": member for name, member in versions["workers"].items()}
    for name, member in {"scheduler": versions["scheduler"], **members}.items():
        if (there := essentials(member)) != here:
            raise InputError(f"the Dask {name} has {there}; it needs {here}, as here")


def _silence_dask() -> None:
    """It logs tracebacks, and several of its loggers have levels of their own."""
    warnings.filterwarnings("ignore", module="distributed")
    for name in ["distributed", "asyncio", *logging.root.manager.loggerDict]:
        if name.partition(".")[0] in ("distributed", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)


def _brief(error: BaseException) -> str:
    return " ".join(str(error).split())[:200] or type(error).__name__
