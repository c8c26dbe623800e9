"""A tiny cell library, so that synthesis can be tested where none is installed."""
from pathlib import Path

FUNCTIONS = {"BUF": ("A", "A"), "INV": ("A", "!A"), "NAND": ("AB", "!(A&B)"),
             "NOR": ("AB", "!(A|B)")}
AREAS = {"BUF": 3, "INV": 2, "NAND": 4, "NOR": 5, "DFF": 20}


def tables(names, template, nanoseconds):
    """ABC needs three loads or more."""
    row = f'"{nanoseconds}, {2 * nanoseconds}, {4 * nanoseconds}"'
    return "".join(f"{name} ({template}) {{ values ({row}, \\\n {row}); }}\n" for name in names)


def arc(pin, attribute, nanoseconds):
    names = ["cell_rise", "cell_fall", "rise_transition", "fall_transition"]
    return (f'timing () {{ related_pin : "{pin}"; {attribute};\n'
            f'{tables(names, "delay", nanoseconds)}}}\n')


def energy(related):
    """Half a picojoule for each change, whatever the load."""
    table = 'values ("0.5");'
    return (f"internal_power () {{ {related} rise_power (scalar) {{ {table} }} "
            f"fall_power (scalar) {{ {table} }} }}\n")


def pin(name, direction, more=""):
    return f"pin ({name}) {{ direction : {direction}; capacitance : 0.01; {more}}}\n"


def cell(name, area, nanoseconds):
    if name == "DFF":
        setup = tables(["rise_constraint", "fall_constraint"], "setup", nanoseconds)
        body = ('ff (S, SN) { next_state : "D"; clocked_on : "C"; }\n'
                + pin("C", "input", "clock : true; " + energy(""))
                + pin("D", "input", f'timing () {{ related_pin : "C"; '
                                    f"timing_type : setup_rising;\n{setup}}}")
                + pin("Q", "output", 'function : "S"; '
                      + arc("C", "timing_type : rising_edge", nanoseconds)))
    else:
        inputs, function = FUNCTIONS[name]
        sense = f"timing_sense : {'negative' if '!' in function else 'positive'}_unate"
        arcs = "".join(arc(each, sense, nanoseconds) for each in inputs)
        arcs += energy('related_pin : "A";')
        body = ("".join(pin(each, "input") for each in inputs)
                + pin("Y", "output", f'function : "{function}"; {arcs}'))
    return f'cell ("{name}") {{ /* a {{ comment; */\narea : {area};\n{body}}}\n'


def library(areas=AREAS, nanoseconds=0.05, most_load=1.0):
    levels = {"input": 50, "output": 50, "slew_lower": 20, "slew_upper": 80}
    thresholds = "".join(f"{name}_threshold_pct_{edge} : {percent};\n"
                         for edge in ["rise", "fall"] for name, percent in levels.items())
    return f"""/* For tests. */
library (tiny) {{
delay_model : table_lookup;
time_unit : "1ns";
nom_voltage : 1.2;
capacitive_load_unit (1, pf);
{thresholds}
lu_table_template (delay) {{
  variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
  index_1 ("0.01, 1"); index_2 ("0.01, {(0.01 + most_load) / 2}, {most_load}");
}}
lu_table_template (setup) {{
  variable_1 : related_pin_transition; variable_2 : constrained_pin_transition;
  index_1 ("0.01, 1"); index_2 ("0.01, 0.5, 1");
}}
{"".join(cell(name, area, nanoseconds) for name, area in areas.items())}}}
"""


def write_library(name="tiny.lib", *words, **options):
    """Gives the words that make synth use it."""
    Path(name).write_text(library(*words, **options))
    return ["--liberty", name]
