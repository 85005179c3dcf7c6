"""Stands in for spotread and a meter command. It opens no port.

The display is ideal: D65 at 50 cd/m2, gamma 2.4, BT.709. The patch on show is in the file "patch".
As spotread 2.3.1, it does not flush a failed calibration's prompt to a pipe, and puts its errors on
standard output. $START names what happens before the first ready prompt, and $TROUBLES what
happens at each reading.
"""

import os
import sys
from pathlib import Path

TO_XYZ = ((0.412391, 0.357584, 0.180481), (0.212639, 0.715169, 0.072192), (0.019331, 0.119195, 0.950532))
READY = "\nPlace instrument on spot to be measured,\nHit ESC or Q to exit, any other key to take a reading: "
FATAL = {
    "absent": "Diagnostic: Unknown, inappropriate or no instrument detected",
    "correction": "Reading CCMX/CCSS File 'gone.ccss' failed with error 1:'Unable to open file'",
    "fatal": "Got fatal error 'Hardware Failure' (Measurement timed out)",
}


def light() -> str:
    linear = [float(signal) ** 2.4 for signal in Path("patch").read_text().split()]
    return " ".join(f"{50 * sum(a * b for a, b in zip(row, linear)):.6f}" for row in TO_XYZ)


def key_after(prompt: str, flushed: bool = True) -> bytes:
    if flushed or sys.stdout.isatty():
        print(prompt, end="", flush=True)
    return os.read(0, 3)[:1] or sys.exit(1)


def calibrate(fails: bool) -> None:
    key_after("\nSpot read needs a calibration before continuing\nPlace cap on the instrument,\n"
              " and then hit any key to continue,\n or hit Esc or Q to abort: ")
    if fails:
        key_after("\nCalibration failed with 'Hardware Failure' (Dark reading is not valid (too light))\n"
                  "Hit any key to retry, or Esc or Q to abort: ", flushed=False)
    print("\nCalibration complete")


def take_reading(trouble: str) -> None:
    if trouble in FATAL:
        print(FATAL[trouble])
        sys.exit(0)
    if trouble == "unplugged":
        sys.exit(1)
    if trouble == "stuck":
        sys.stdin.read()
    elif trouble == "misread":
        key_after("\nSpot read failed due to misread (too dark)\nHit Esc or Q to give up, any other key to retry:")
    elif trouble == "button":  # pressed just after this reading, with the same patch on show
        print(f"\n Result is XYZ: {light()}, Yxy: 1 0.3 0.3\n{READY}\n Result is XYZ: {light()}, Yxy: 1 0.3 0.3")
    elif trouble == "filter":
        print("\nSpot read failed due to the sensor being in the wrong position\n(Ambient filter should be removed)")
    elif trouble == "calibrate":
        calibrate(False)
    else:
        print(f"\n Result is XYZ: {light()}, Yxy: 1 0.3 0.3")


def spotread() -> None:
    start, troubles = os.environ.get("START", ""), os.environ.get("TROUBLES", "").split()
    Path("started").write_text(f"{os.getpid()} {os.environ['ARGYLL_NOT_INTERACTIVE']} {' '.join(sys.argv[2:])}")
    Path("spared").write_text(os.environ.get("ARGYLL_EXCLUDE_SERIAL_SCAN", ""))
    if start == "absent":  # the cause stands in the middle of the usage text
        print(f"Measure spot values, Version 2.3.1\nusage: spotread [-options] [logfile]\n {FATAL[start]}\n -v Verbose mode\n -N Disable initial calibration of instrument if possible, or failed")
        sys.exit(1)
    if start in FATAL:
        print(FATAL[start])
        sys.exit(1)
    if start:
        calibrate(start == "too-light")
    while True:
        if key_after(READY) != b"q":
            take_reading(troubles.pop(0) if troubles else "")
        elif key_after("\nSpot read stopped at user request!\nHit Esc or Q to give up, any other key to retry:") == b"q":
            Path("left").write_text("q\n")
            return


if sys.argv[1] == "spotread":
    spotread()
else:
    print(f"reading...\n{light()}")
