"""Reads a waveform back."""
import bisect
import subprocess
from pathlib import Path


class Waveform:
    """Signals are named unit.signal, without the top scope."""

    def __init__(self, path, period=10000):
        self.period = period
        self.changes = {}
        text = (subprocess.run(["fst2vcd", path], capture_output=True, text=True, check=True).stdout
                if str(path).endswith(".fst") else Path(path).read_text())
        scopes, by_code, self.times = [], {}, []
        for words in map(str.split, text.splitlines()):
            first = words[0] if words else "$"
            if first == "$scope":
                scopes.append(words[2])
            elif first == "$upscope":
                scopes.pop()
            elif first == "$var":
                name = ".".join(scopes[1:] + [words[4]])
                self.changes[name] = by_code.setdefault(words[3], [])
            elif first[0] == "#":
                self.times.append(int(first[1:]))
            elif self.times and first[0] in "b01":
                value, code = (first[1:], words[1]) if first[0] == "b" else (first[0], first[1:])
                if "x" not in value:
                    by_code[code].append((self.times[-1], int(value, 2)))

    def cycles(self):
        return range(self.times[0] // self.period, self.times[-1] // self.period)

    def at(self, name, cycle):
        changes = self.changes[name]
        return changes[bisect.bisect(changes, (cycle * self.period + 1,)) - 1][1]

    def text(self, name, cycle):
        return self.at(name, cycle).to_bytes(8, "big").decode().strip("\0 ")

    def transfers(self, unit):
        """The cycles in which the unit's output hands something on."""
        return [cycle for cycle in self.cycles()
                if self.at(f"{unit}.out_valid_o", cycle) and self.at(f"{unit}.out_ready_i", cycle)]


def ask_gtkwave(waveform, layout, time):
    """Opens both in GTKWave. Gives each row that it shows, with its value at that time."""
    Path("dump.tcl").write_text(f"""
        gtkwave::setMarker {time}
        for {{set row 0}} {{$row < [gtkwave::getTotalNumTraces]}} {{incr row}} {{
            set value [gtkwave::getTraceValueAtMarkerFromIndex $row]
            puts "ROW [gtkwave::getTraceNameFromIndex $row]=$value"
        }}
        gtkwave::/File/Quit
    """)
    shown = subprocess.run(["xvfb-run", "-a", "gtkwave", "-S", "dump.tcl", waveform, layout],
                           capture_output=True, text=True, timeout=120, check=True).stdout
    return [tuple(part.strip() for part in line[4:].split("=", 1))
            for line in shown.splitlines() if line.startswith("ROW ")]
