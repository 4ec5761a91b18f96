"""A host program: prints each press, and shows a clip on key 1 whenever key 2 is pressed.

Usage: python3 host.py PROJECT CLIP [--port PATH]
"""

import json
import signal
import subprocess
import sys


def main(project: str, clip: str, *options: str) -> int:
    command = ["keyflip", "monitor", project, *options]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as kit:
        for event in map(json.loads, kit.stdout or []):
            if event.get("event") == "press":
                print("Pressed", event["row"] or event["clip"], flush=True)
                if event["key"] == 2:
                    print("show 1", clip, file=kit.stdin, flush=True)
            elif event.get("event") in ("ready", "error"):
                print(event.get("message", "Ready"), flush=True)
    return kit.returncode


signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it without a traceback.
sys.exit(main(*sys.argv[1:]))
