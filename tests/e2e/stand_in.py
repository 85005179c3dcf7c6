"""Stands in for spotread, a meter command and a pattern command. It opens no port.

The display is ideal: D65 at 50 cd/m2, gamma 2.4, BT.709. The patch on show is in the file "patch".
As spotread, it goes through the troubles that $TROUBLES lists, one for each key.
"""

import os
import sys
from pathlib import Path

TO_XYZ = ((0.412391, 0.357584, 0.180481), (0.212639, 0.715169, 0.072192), (0.019331, 0.119195, 0.950532))
READY = "\nPlace instrument on spot to be measured,\nHit ESC or Q to exit, any other key to take a reading: "
TROUBLES = {
    "misread": "\nSpot read failed due to misread (too dark)\nHit Esc or Q to give up, any other key to retry:",
    "calibrate": "\nSpot read needs a calibration before continuing\nPlace the cap on the instrument,\n"
                 " and then hit any key to continue,\n or hit Esc or Q to abort: ",
    "ready": READY,
}


def light() -> str:
    linear = [float(signal) ** 2.4 for signal in Path("patch").read_text().split()]
    return " ".join(f"{50 * sum(a * b for a, b in zip(row, linear)):.6f}" for row in TO_XYZ)


def spotread() -> None:
    troubles = os.environ.get("TROUBLES", "").split()
    Path("started").write_text(f"{os.getpid()} {os.environ['ARGYLL_NOT_INTERACTIVE']} {' '.join(sys.argv[2:])}")
    if troubles == ["absent"]:
        sys.exit("Diagnostic: Unknown, inappropriate or no instrument detected")
    print(READY, end="", flush=True)
    while (key := sys.stdin.readline()) not in ("", "q\n"):
        trouble = troubles.pop(0) if troubles else ""
        if trouble == "unplugged":
            sys.exit(1)
        if trouble != "stuck":
            print(TROUBLES.get(trouble) or f"\n Result is XYZ: {light()}, Yxy: 1 0.3 0.3\n{READY}", end="", flush=True)
    Path("left").write_text(key)


if sys.argv[1] == "spotread":
    spotread()
else:
    print(f"reading...\n{light()}")
