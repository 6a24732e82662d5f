"""Interrupts Python code that runs too long, in any thread and on any system, where a signal cannot."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_running = threading.local()


class TimeIsUp(BaseException):
    """Not an Exception, so that the interrupted code cannot take it for its own error and go on."""


class _Alarm:
    def __init__(self, seconds: float) -> None:
        self._seconds, self._thread, self._lock = seconds, threading.get_ident(), threading.Lock()

    def start(self) -> None:
        self._timer = threading.Timer(self._seconds, self._ring)
        self._timer.daemon = True
        self._timer.start()

    def stop(self) -> None:
        with self._lock:
            self._timer.cancel()

    def _ring(self) -> None:
        with self._lock:
            if threading.current_thread() is self._timer and not self._timer.finished.is_set():
                thread, error = ctypes.c_ulong(self._thread), ctypes.py_object(TimeIsUp)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, error)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """A call into C ends first. A limit inside another has its own time, and the outer one starts anew."""
    outer, alarm = getattr(_running, "alarm", None), _Alarm(seconds)
    if outer:
        outer.stop()
    _running.alarm = alarm
    alarm.start()
    try:
        yield
    finally:
        _running.alarm = outer
        alarm.stop()
        if outer:
            outer.start()
