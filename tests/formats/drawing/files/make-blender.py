# Makes blender-*.glb with Blender's own exporter. From this folder: blender -b --factory-startup -P make-blender.py
import bpy
import numpy

# The exporter of Blender 3.4 uses a name that later versions of numpy lack.
numpy.bool = bool


def start():
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.frame_end = 25


def key(target, path, values, interpolation=None):
    for frame, value in values.items():
        setattr(target, path, value)
        target.keyframe_insert(path, frame=frame)
    for curve in target.id_data.animation_data.action.fcurves if interpolation else []:
        for point in curve.keyframe_points if curve.data_path == path else []:
            point.interpolation = interpolation


def export(name, **options):
    bpy.context.scene.frame_set(1)
    bpy.ops.export_scene.gltf(filepath=f"blender-{name}.glb", export_texcoords=False, export_morph_normal=False, **options)


def objects():
    """An action for each object, of different lengths, and one for a shape key."""
    start()
    bpy.ops.mesh.primitive_cube_add(size=1)
    cube = bpy.context.object
    key(cube, "location", {1: (-2, 0, 0), 13: (0, 1, 2), 25: (1, 0, 0)})
    key(cube, "rotation_euler", {1: (0, 0, 0), 25: (0.5, 1, 2)})
    bpy.ops.mesh.primitive_cone_add(vertices=5, location=(2, 0, 0))
    cone = bpy.context.object
    key(cone, "scale", {1: (0, 0, 0), 7: (1, 1, 1), 16: (0.5, 0.5, 1.5)}, "CONSTANT")
    bpy.ops.mesh.primitive_plane_add(size=2, location=(0, 0, -1))
    sheet = bpy.context.object
    sheet.shape_key_add(name="Basis")
    lift = sheet.shape_key_add(name="Lift")
    lift.data[0].co.z += 1.5
    key(lift, "value", {1: 0, 10: 1, 20: 0.2})


def armature():
    """One skin with automatic weights, and two actions for it."""
    start()
    bpy.ops.mesh.primitive_uv_sphere_add(segments=5, ring_count=6, scale=(0.3, 0.3, 1), location=(0, 0, 1))
    body = bpy.context.object
    bpy.ops.object.armature_add(enter_editmode=True)
    rig = bpy.context.object
    upper = rig.data.edit_bones.new("Upper")
    upper.head, upper.tail, upper.parent = (0, 0, 1), (0, 0, 2), rig.data.edit_bones[0]
    bpy.ops.object.mode_set(mode="OBJECT")
    body.select_set(True)
    bpy.ops.object.parent_set(type="ARMATURE_AUTO")
    for name, bone, turn in [("Bow", 1, (0.7, 0.7, 0, 0)), ("Lean", 0, (0.9, 0, 0.2, 0.4))]:
        rig.animation_data_create().action = bpy.data.actions.new(name)
        key(rig.pose.bones[bone], "rotation_quaternion", {1: (1, 0, 0, 0), 9: turn, 19: (1, 0, 0, 0)})
        rig.animation_data.nla_tracks.new().strips.new(name, 1, rig.animation_data.action)
        rig.animation_data.nla_tracks[-1].name = name
    rig.animation_data.action = None


objects()
export("objects")
export("curves", export_force_sampling=False)
armature()
export("armature")
