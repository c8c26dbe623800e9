"""A real Slurm of one node, on the loopback address, that lives in a scratch folder."""
import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

ARRAY_LIMIT = 3


def wait_until(condition, what):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, what
        time.sleep(0.1)


def loopback_address():
    """Slurm listens where the host's name points. None if that is not on this computer alone."""
    with contextlib.suppress(OSError):
        address = socket.gethostbyname(socket.gethostname())
        return address if address.startswith("127.") else None


def free_ports(address):
    with socket.create_server((address, 0)) as a, socket.create_server((address, 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def configuration(home):
    host, address = socket.gethostname().split(".")[0], loopback_address()
    controller, node = free_ports(address)
    return f"""
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={getpass.getuser()}
SlurmdUser={getpass.getuser()}
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize={ARRAY_LIMIT}
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=4 RealMemory=4000
PartitionName=main Nodes=node Default=YES
PartitionName=paused Nodes=node State=DOWN
"""


def output_of(*words):
    return subprocess.run(words, capture_output=True, text=True).stdout


def cgroup_configuration():
    """Slurm 24 wants a cgroup whatever its plugins. Slurm 22 wants none, and refuses this line."""
    version = output_of("sbatch", "--version").split()[-1]
    return "CgroupPlugin=disabled\n" if int(version.split(".")[0]) >= 24 else ""


@contextlib.contextmanager
def daemon(home, name, *words):
    program = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
    with open(home / f"{name}.log", "w") as log:
        with subprocess.Popen([program, *words], stdout=log, stderr=log) as process:
            try:
                yield
            finally:
                process.kill()


@contextlib.contextmanager
def cluster(monkeypatch):
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (home / "key").write_bytes(os.urandom(128))
        (home / "key").chmod(0o600)
        (home / "slurm.conf").write_text(configuration(home))
        for name in ["state", "spool"]:
            (home / name).mkdir()
        monkeypatch.setenv("SLURM_CONF", str(home / "slurm.conf"))
        (home / "cgroup.conf").write_text(cgroup_configuration())
        stack.enter_context(daemon(
            home, "munged", "--foreground", "--force", f"--socket={home}/munge.socket",
            f"--key-file={home}/key", f"--pid-file={home}/munged.pid", f"--seed-file={home}/seed"))
        wait_until((home / "munge.socket").exists, "munged did not start")
        stack.enter_context(daemon(home, "slurmctld", "-D"))
        stack.enter_context(daemon(home, "slurmd", "-D", "-N", "node"))
        wait_until(lambda: output_of("sinfo", "-hp", "main", "-o", "%T") == "idle\n",
                   "the node did not come up")
        stack.callback(output_of, "scancel", "--me")
        yield
