"""The box as a glTF file with each feature that changes or hides its geometry."""
import struct

import numpy as np

from mesh_files import CORNERS, TRIANGLES, Gltf


def instanced():
    """A second copy is twice the size, half turned about z, and 10 along x."""
    model = Gltf()
    model.node["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": {
        "TRANSLATION": model.accessor([[0, 0, 0], [10, 0, 0]]),
        "ROTATION": model.accessor([[0, 0, 0, 127], [0, 0, 127, 0]], "i1", normalized=True),
        "SCALE": model.accessor([[1, 1, 1], [2, 2, 2]])}}}
    return model


def skinned():
    """The top follows a joint that has moved up by 4 with half its weight."""
    model = Gltf()
    model.primitive["attributes"].update(
        JOINTS_0=model.accessor([[0, 1, 0, 0]] * 8, "u1"),
        WEIGHTS_0=model.accessor([[2, 0, 0, 0]] * 4 + [[1, 1, 0, 0]] * 4, "u1", normalized=True))
    model.node["skin"] = 0
    model.root["nodes"] += [{"scale": [0.5] * 3, "children": [0, 2]}, {"translation": [0, 0, 8]}]
    model.root["scenes"] = [{"nodes": [1]}]
    inverse = np.diag([2, 2, 2, 1]).ravel()
    model.root["skins"] = [{"joints": [1, 2], "inverseBindMatrices": model.accessor([inverse] * 2)}]
    return model


def morphed():
    """A sparse target moves the last corner 4 along y, at half its weight."""
    model = Gltf()
    model.root["accessors"].append({"componentType": 5126, "count": 8, "type": "VEC3", "sparse": {
        "count": 1, "indices": {"bufferView": model.view(b"\7"), "componentType": 5121},
        "values": {"bufferView": model.view(struct.pack("<3f", 0, 4, 0))}}})
    model.primitive["targets"] = [{"POSITION": 2}]
    model.mesh["weights"] = [1]
    model.node["weights"] = [0.5]
    return model


def draco(cut=None):
    """In Draco's simplest encoding, which is sequential and has plain numbers."""
    model = Gltf()
    packed = (b"DRACO" + bytes([2, 2, 1, 0, 0, 0, len(TRIANGLES), len(CORNERS), 1])
              + bytes(sum(TRIANGLES, [])) + bytes([1, 1, 0, 9, 3, 0, 0, 0])
              + CORNERS.astype("<f4").tobytes())
    model.data = b""
    model.root["bufferViews"] = []
    for accessor in model.root["accessors"]:
        del accessor["bufferView"]
    model.primitive["extensions"] = {"KHR_draco_mesh_compression": {
        "bufferView": model.view(packed[:cut]), "attributes": {"POSITION": 0}}}
    return model


def meshopt(**changes):
    """Its indices are compressed, as steps from one to the next."""
    model = Gltf()
    steps = np.diff(np.ravel(TRIANGLES), prepend=0)
    packed = b"\xd1" + bytes(((steps << 1 ^ steps >> 63) << 1).tolist()) + bytes(4)
    views = model.root["bufferViews"]
    views[1] = {"buffer": 1, "extensions": {"EXT_meshopt_compression": {
        **views[model.view(packed)], "mode": "INDICES", "count": len(steps), "byteStride": 2,
        **changes}}}
    return model
