"""Stands in for sbatch, squeue and scontrol, and answers as Slurm's manual says.

slurm.json, beside the commands, has the faults to show and all that has happened. Time moves only
when squeue lists a sweep's jobs: a pending task then runs, after it has been listed once.
"""
import json
import os
import re
import subprocess
import sys
import time

TIMED_OUT = "Socket timed out on send/recv operation"
POLICY = ("sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job "
          "submit limit, user's size and/or time limits)")


def pending(slurm):
    return [task for task in slurm["tasks"] if task["state"] == "PENDING"]


def sbatch(slurm, options, script):
    first, last = map(int, re.match(r"(\d+)-(\d+)", options["array"]).groups())
    if len(pending(slurm)) + slurm["others"] + last - first + 1 > slurm["limit"]:
        sys.exit(f"sbatch: error: {slurm['reason']}\n{POLICY}")
    cluster = options.get("clusters", os.environ.get("SBATCH_CLUSTERS"))
    slurm["job"] += 1
    slurm["submitted"].append(options | {"environment": sorted(os.environ)})
    with open(script) as file:
        text = file.read()
    slurm["tasks"] += [
        {"job": slurm["job"], "index": index, "state": "PENDING", "script": script, "text": text,
         "cluster": cluster, "seen": False, "options": options} for index in range(first, last + 1)]
    slurm["most_queued"] = max(slurm["most_queued"], len(pending(slurm)))
    return f"{slurm['job']}{f';{cluster}' if cluster else ''}\nsbatch: a site's greeting"


def run(slurm, task):
    marks = {"%%": "%", "%A": str(task["job"]), "%a": str(task["index"])}
    log = re.sub("%.", lambda mark: marks[mark[0]], task["options"]["output"])
    with open(os.path.join(task["options"]["chdir"], log), "w") as output:
        if slurm["ending"]:
            task["state"], words = slurm["ending"]
            output.write(words)
            return
        status = subprocess.call(["sh", "-c", task["text"]], stdout=output, stderr=output, env={
            "SLURM_ARRAY_JOB_ID": marks["%A"], "SLURM_ARRAY_TASK_ID": marks["%a"]})
    task["state"] = "FAILED" if status else "COMPLETED"
    if slurm["late"]:
        os.rename(*slurm["late"])


def squeue(slurm, options, _):
    if "name" not in options:
        slurm["others"] = max(slurm["others"] - 1, 0)
        return "7\n" * slurm["others"]
    cluster = options.get("clusters", os.environ.get("SLURM_CLUSTERS"))
    lines = [f"CLUSTER: {cluster}"] if cluster else []
    for task in slurm["tasks"]:
        if task["cluster"] != cluster or "SQUEUE_PARTITION" in os.environ:
            continue
        if task["state"] == "PENDING" and task["seen"] and not slurm["paused"]:
            run(slurm, task)
        task["seen"] = True
        if task["state"] == "PENDING" or not slurm["forgets"]:
            fields = {"F": "job", "K": "index", "T": "state", "o": "script"}
            lines.append(re.sub("%(.)", lambda mark: str(task[fields[mark[1]]]), options["format"]))
    return "\n".join(lines)


def scontrol(*_):
    return "MaxArraySize            = 1001\nMinJobAge               = 0 sec"


def answer(slurm, name, words):
    faults = slurm["faults"].get(name)
    fault = faults.pop(0) if faults else None
    options = dict(word[2:].partition("=")[::2] for word in words if word.startswith("--"))
    if fault in [None, "after", "hang"]:
        printed = {"sbatch": sbatch, "squeue": squeue, "scontrol": scontrol}[name](
            slurm, options, words[-1])
    if fault in ["before", "after"]:
        sys.exit(f"{name}: error: {TIMED_OUT}")
    if fault not in [None, "hang"]:
        sys.exit(f"{name}: error: {fault}")
    return printed, fault == "hang"


def main(path, name, *words):
    with open(path) as file:
        slurm = json.load(file)
    try:
        printed, hangs = answer(slurm, name, words)
    finally:
        with open(path + ".new", "w") as file:
            json.dump(slurm, file)
        os.rename(path + ".new", path)
    if hangs:
        open(path + ".hangs", "w").close()
        time.sleep(600)
    print(printed)


if __name__ == "__main__":
    main(*sys.argv[1:])
