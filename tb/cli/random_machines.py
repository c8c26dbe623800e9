"""Seeded machines for property tests, each as a dictionary of parameters."""

MAPPINGS = ["linear", "blocked", "xor", "tiled"]
PARTS = ["pc100", "pc133", "ddr4-3200", "hbm2", "hbm2-pc"]
UNITS = {"cube3": ["cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone"],
         "cube4": ["slice_buffer", "interpolator", "shader", "cut_filter"],
         "voxelizer": ["scanner", "distance_unit", "region", "density_lut", "write_back"]}


def as_words(machine):
    return [f"{key}={value}" for key, value in machine.items()]


def random_size(random, low, high):
    return "x".join(str(random.randint(low, high)) for _ in range(3))


def random_memory_policies(random, chance):
    options = {"memory.layout": ["mini-blocks", "mini-blocks-unskewed", "page-blocks", "morton"],
               "dram.scheduler": ["fr-fcfs"], "dram.page_policy": ["open", "closed"],
               "dram.address_map": ["row-bank-column-group", "row-column-bank-group", "xor"],
               "dram.write_batch": [1, 3, 64], "sections.width": [1, 5, 8, 16]}
    return {key: random.choice(values) for key, values in options.items()
            if random.random() < chance}


def random_machine(random, kind):
    """`kind` is cube3, cube4 or voxelizer. Each option is rare, so that any can be the limit."""
    unit = random.choice(UNITS[kind])
    options = [(0.4, "clock.mhz", [20, 250, 1000, 3000]),
               (0.35, "memory.mapping", MAPPINGS),
               (0.4, "memory.timing", PARTS),
               (0.2, "memory.queue_depth", [1, 2, 4, 256]),
               (0.12, "channel.depth", [1, 1, 4]),
               (0.12, f"channel.{unit}.depth", [1, 1, 2, 16]),
               (0.12, f"latency.{unit}", [1, 40, 1000]),
               (0.08, "stall.probability", [0.1, 0.5])]
    options += {"cube3": [(0.3, "bus.cycles_per_beam", [2, 3, 8, 16]),
                          (0.25, "bus.mhz", [15, 66, 400]),
                          (0.15, "buffers.mapping", MAPPINGS),
                          (0.2, "buffers.count", [2, 2, 5])],
                "cube4": [],
                "voxelizer": [(0.2, "voxelizer.setup_cycles", [100, 3000]),
                              (0.25, "voxelizer.queue_depth", [1, 4, 64]),
                              (0.25, "voxelizer.memory_latency", [1, 50, 400])]}[kind]
    machine = {"pipelines": random.choice([1, 2, 3, 4, 7, 8, 11, 16, 32])}
    if kind != "voxelizer":
        machine["arch"] = kind
    for chance, key, values in options:
        if random.random() < chance:
            machine[key] = random.choice(values)
    return machine | (random_memory_policies(random, 0.6) if random.random() < 0.4 else {})
