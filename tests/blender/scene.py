"""Runs in Blender. Installs the add-on, builds a scene, and then runs each line of standard input and answers it."""

import json
import sys
import traceback
from pathlib import Path

import bpy
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector

NEW_PENCIL = bpy.app.version >= (4, 3, 0)

bpy.ops.preferences.addon_install(filepath=str(Path(__file__).parents[2] / "blender" / "bowditch.py"))
bpy.ops.preferences.addon_enable(module="bowditch")
bowditch = sys.modules["bowditch"]

scene = bpy.context.scene
camera, cube = scene.camera, bpy.data.objects["Cube"]
scene.frame_start, scene.frame_end = 1, 12


def animate(target, path, first, last):
    for frame, value in (1, first), (12, last):
        setattr(target, path, value)
        target.keyframe_insert(path, frame=frame)


animate(cube, "rotation_euler", (0, 0, 0), (0.4, 0.2, 1))
animate(cube, "location", (0, 0, 0), (1, 2.5, 0.8))
animate(camera.data, "lens", 50, 35)
bpy.ops.mesh.primitive_monkey_add(size=2.5, location=(0.5, -2, 1))
bpy.ops.object.modifier_add(type="SUBSURF")
animate(bpy.context.object, "rotation_euler", (0, 0, 0.5), (0.3, 0, 2))
bpy.ops.bowditch.add_line_art()
line_art = bpy.context.object

# A closed stroke, and an open one that leaves the frame and passes behind the camera.
STROKES = [([(-2, -2, 0), (-1, -3, 0), (-1, -2, 1)], True), ([(-3, 0, 1), (0, 0, -1.5), (14, -9, 5)], False)]
LAYER_OFFSET = Vector((0.3, 0, 0.4))


def add_strokes(layer):
    frame = layer.frames.new(1)
    for points, closed in STROKES:
        if NEW_PENCIL:
            frame.drawing.add_strokes([len(points)])
            stroke = frame.drawing.strokes[-1]
        else:
            stroke = frame.strokes.new()
            stroke.points.add(len(points))
        setattr(stroke, "cyclic" if NEW_PENCIL else "use_cyclic", closed)
        for point, place in zip(stroke.points, points):
            setattr(point, "position" if NEW_PENCIL else "co", place)


def add_drawing(name):
    data = getattr(bpy.data, "grease_pencils_v3" if (4, 3) <= bpy.app.version < (5, 0) else "grease_pencils").new(name)
    moved, hidden = data.layers.new("Moved"), data.layers.new("Hidden")
    add_strokes(moved)
    add_strokes(hidden)
    setattr(moved, "translation" if NEW_PENCIL else "location", LAYER_OFFSET)
    hidden.hide = True
    drawing = bpy.data.objects.new(name, data)
    scene.collection.objects.link(drawing)
    return drawing


drawing = add_drawing("Drawing")
animate(drawing, "rotation_euler", (0, 0, 0.1), (0, 0.1, -0.1))
drawing.scale = (1.1, 1.1, 0.8)
add_drawing("Hidden").hide_set(True)


def strokes_in_world():
    for points, closed in STROKES:
        yield [drawing.matrix_world @ (Vector(point) + LAYER_OFFSET) for point in points + points[: int(closed)]]
    for layer in line_art.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.layers:
        for stroke in (layer.current_frame().drawing if NEW_PENCIL else layer.active_frame).strokes:
            yield [line_art.matrix_world @ (point.position if NEW_PENCIL else point.co) for point in stroke.points]


def projection(half_width=None):
    """The segments that Blender puts in its frame, whose longer side goes from -1 to 1.

    With `half_width`, the frame is that wide each side of the centre, and what is kept is all within ±1.
    """
    bpy.context.view_layer.update()
    render = scene.render
    width, height = render.resolution_x * render.pixel_aspect_x, render.resolution_y * render.pixel_aspect_y
    scale = half_width / width if half_width else 1 / max(width, height)

    def landing(point):
        x, y, depth = world_to_camera_view(scene, camera, point)
        place = [(2 * x - 1) * width * scale, (2 * y - 1) * height * scale]
        inside = max(map(abs, place)) <= 1 if half_width else 0 <= x <= 1 and 0 <= y <= 1
        return place if inside and camera.data.clip_start < depth < camera.data.clip_end else None

    segments = []
    for stroke in strokes_in_world():
        for start, end in zip(stroke, stroke[1:]):
            steps = int(200 * (end - start).length) + 1
            places = [place for step in range(steps + 1) if (place := landing(start.lerp(end, step / steps)))]
            segments += [[places[0], places[-1]]] if places else []
    return segments


def plain_frame():
    """As the format describes a frame, with none of our add-on's care for the camera."""
    matrix = [value for row in camera.matrix_world.inverted() for value in row]
    strokes = [[dict(zip("xyz", point)) for point in stroke] for stroke in strokes_in_world()]
    return {"focalLength": -0.05 * camera.data.lens, "objects": [{"matrix": matrix, "vertices": strokes}]}


for line in sys.stdin:
    answer = None
    try:
        exec(json.loads(line))
        reply = {"answer": answer}
    except Exception:
        reply = {"error": traceback.format_exc()}
    print("\nREPLY", json.dumps(reply), flush=True)
