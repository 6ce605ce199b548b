# SPDX-License-Identifier: MIT
"""Sends Grease Pencil strokes to `bowditch serve --blender`, and bakes them to GPLA files."""

import base64
import os
import select
import socket
import struct
import threading

import bpy
import numpy as np
from bpy.app.handlers import persistent
from bpy_extras.io_utils import ExportHelper

bl_info = {
    "name": "Bowditch",
    "description": "Draw Line Art and other Grease Pencil strokes on an oscilloscope",
    "version": (1, 0, 0),
    "blender": (3, 0, 0),
    "location": "Properties > Render > Bowditch",
    "category": "Import-Export",
}

# Blender 4.3 replaced Grease Pencil, and its API with it.
NEW_PENCIL = bpy.app.version >= (4, 3, 0)
PENCIL = "GREASEPENCIL" if NEW_PENCIL else "GPENCIL"

NO_CAMERA = "The scene has no camera."
MAX_MESSAGE_BYTES = 10 * 2**20
# Seconds.
RETRY, TIMEOUT = 0.5, 5


class CannotDraw(Exception):
    """The message is for the user."""


# Strokes. Each layer gives its matrix to the world, and for each stroke its points, whether it is closed and its material.


def read(collection, field, kind, width=1):
    values = np.empty(len(collection) * width, kind)
    collection.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values


def old_layer(layer, to_world):
    """Evaluation has already put the layer's own transform and its parent's into the points."""
    strokes = layer.active_frame.strokes if layer.active_frame else []
    return to_world, [(read(each.points, "co", np.float32, 3), each.use_cyclic, each.material_index) for each in strokes]


def new_layer(layer, to_world):
    frame = layer.current_frame()
    drawing = frame and frame.drawing
    if not drawing or "position" not in drawing.attributes or len(drawing.curve_offsets) < 2:
        return to_world, []
    starts = read(drawing.curve_offsets, "value", np.int32)
    points = read(drawing.attributes["position"].data, "vector", np.float32, 3)

    def of_each_stroke(name, kind):
        attribute = drawing.attributes.get(name)
        return read(attribute.data, "value", kind) if attribute else np.zeros(len(starts) - 1, kind)

    parent = getattr(layer, "parent", None)
    if parent:
        bone = parent.pose and parent.pose.bones.get(layer.parent_bone)
        to_world = (parent.matrix_world @ bone.matrix if bone else parent.matrix_world) @ layer.matrix_parent_inverse
    closed, materials = of_each_stroke("cyclic", bool), of_each_stroke("material_index", np.int32)
    return to_world @ layer.matrix_local, zip(np.split(points, starts[1:-1]), closed, materials)


def visible_layers(depsgraph):
    """Yields each layer's matrix to the world, and its strokes as open polylines."""
    for instance in depsgraph.object_instances:
        pencil = instance.object
        if pencil.type != PENCIL:
            continue
        styles = [slot.material and slot.material.grease_pencil for slot in pencil.material_slots]
        hidden = {index for index, style in enumerate(styles) if style and style.hide}
        for layer in pencil.data.layers:
            if layer.hide or layer.opacity == 0:
                continue
            to_world, strokes = (new_layer if NEW_PENCIL else old_layer)(layer, instance.matrix_world)
            yield np.array(to_world), [
                np.concatenate([points, points[:1]]) if closed else points
                for points, closed, material in strokes
                if len(points) > 1 and material not in hidden
            ]


# The camera. GPLA has only a focal length and a matrix for each object, so shift, aspect and an orthographic view go
# into the matrix, and the strokes are cut to the camera's frame here.


def in_view(points, to_clip):
    """The parts of a polyline that are inside the camera's frame and its clipping distances (Liang and Barsky)."""
    clip = points @ to_clip[:, :3].T + to_clip[:, 3]
    margins = np.hstack([clip[:, 3:] + clip[:, :3], clip[:, 3:] - clip[:, :3]])
    inside = (margins >= 0).all(axis=1)
    if inside.all():
        return [points]
    before, after = margins[:-1], margins[1:]
    with np.errstate(all="ignore"):
        crossings = before / (before - after)
        enters = np.where(before < 0, crossings, 0).max(axis=1)
        leaves = np.where(after < 0, crossings, 1).min(axis=1)
        shows = (enters < leaves) & ((before >= 0) | (after >= 0)).all(axis=1) & np.isfinite(before + after).all(axis=1)
    parts = []
    for i in np.flatnonzero(shows):
        step = points[i + 1] - points[i]
        if i == 0 or not (inside[i] and shows[i - 1]):
            parts.append([points[i] + step * enters[i]])
        parts[-1].append(points[i + 1] if inside[i + 1] else points[i] + step * leaves[i])
    return parts


def tags(*names):
    return b"".join(name.ljust(8).encode() for name in names)


def integers(*values):
    return struct.pack(f"<{len(values)}q", *values)


def reals(values):
    return np.asarray(values, "<f8").tobytes()


def frame_bytes(depsgraph):
    """One frame of GPLA, in which the longer side of the camera's frame goes from -1 to 1."""
    camera, render = depsgraph.scene.camera, depsgraph.scene_eval.render
    if not camera or camera.type != "CAMERA":
        raise CannotDraw(NO_CAMERA)
    camera = camera.evaluated_get(depsgraph)
    width, height = render.resolution_x * render.pixel_aspect_x, render.resolution_y * render.pixel_aspect_y
    lens = np.array(
        camera.calc_matrix_camera(
            depsgraph,
            x=render.resolution_x,
            y=render.resolution_y,
            scale_x=render.pixel_aspect_x,
            scale_y=render.pixel_aspect_y,
        )
    )
    to_camera = np.array(camera.matrix_world.normalized().inverted_safe())
    focal_length = lens[0, 0] * width / max(width, height)
    # For a perspective camera with no shift, this is the identity.
    adjustment = np.array([lens[0] / lens[0, 0], lens[1] / lens[1, 1], -lens[3], [0, 0, 0, 1]])

    out = [tags("FRAME", "focalLen"), reals(-focal_length), tags("OBJECTS")]
    begin, middle, end = tags("STROKE", "vertexCt"), tags("VERTICES"), tags("DONE", "DONE")
    for to_world, strokes in visible_layers(depsgraph):
        to_clip = lens @ to_camera @ to_world
        out += [tags("OBJECT", "MATRIX"), reals(adjustment @ to_camera @ to_world), tags("DONE", "STROKES")]
        for stroke in strokes:
            for part in in_view(stroke, to_clip):
                out += [begin, integers(len(part)), middle, reals(part), end]
        out.append(end)
    return b"".join(out) + end


def header_bytes(scene, frames):
    rate = max(1, round(scene.render.fps / scene.render.fps_base))
    counts = tags("FILE", "fCount") + integers(frames) + tags("fRate") + integers(rate)
    return tags("GPLA") + integers(2, 0, 0) + counts + tags("DONE")


# The connection.


class Sender:
    """Sends the latest line from a thread of its own, so that Blender never waits. The thread does not touch bpy."""

    def __init__(self, port):
        self.port = port
        self.connected = False
        self.problem = None
        self.line = None
        self.changed = threading.Event()
        self.stopped = threading.Event()
        threading.Thread(target=self.run, daemon=True).start()

    def offer(self, depsgraph):
        try:
            line = base64.b64encode(header_bytes(depsgraph.scene, 1) + frame_bytes(depsgraph) + tags("END GPLA"))
            if len(line) > MAX_MESSAGE_BYTES:
                raise CannotDraw("This frame has too many points to send.")
        except CannotDraw as error:
            self.problem = str(error)
            return
        self.problem = None
        self.line = line + b"\n"
        self.changed.set()

    def stop(self):
        self.stopped.set()
        self.changed.set()

    def run(self):
        while not self.stopped.is_set():
            try:
                with socket.create_connection(("127.0.0.1", self.port), TIMEOUT) as server:
                    # With no server there, the system may choose that very port for this end, and connect it to itself.
                    if server.getsockname() != server.getpeername():
                        self.connected = True
                        self.feed(server)
            except OSError:
                pass
            self.connected = False
            self.stopped.wait(RETRY)

    def feed(self, server):
        server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        sent = None
        # The server never replies, so there is something to read only once it has gone.
        while not select.select([server], [], [], 0)[0]:
            self.changed.clear()
            stopped, line = self.stopped.is_set(), self.line
            if line != sent:
                server.sendall(line)
                sent = line
            if stopped:
                server.sendall(b"CLOSE\n")
                return
            self.changed.wait(RETRY)


sender = None


@persistent
def on_change(_scene, depsgraph):
    if sender:
        sender.offer(depsgraph)


@persistent
def on_load(*_):
    if sender:
        sender.offer(bpy.context.evaluated_depsgraph_get())


def redraw_panel():
    """The sender's thread cannot say that it has connected, so while there is one a timer looks."""
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "PROPERTIES":
                area.tag_redraw()
    return RETRY if sender else None


def disconnect():
    global sender
    if sender:
        sender.stop()
    sender = None


# The panel.


def has_line_art(scene):
    pencils = (each for each in scene.objects if each.type == PENCIL)
    stacks = (each.modifiers if NEW_PENCIL else each.grease_pencil_modifiers for each in pencils)
    return any(modifier.type.endswith("LINEART") for stack in stacks for modifier in stack)


class BOWDITCH_OT_connect(bpy.types.Operator):
    """Send what the camera sees to bowditch serve --blender, each time that it changes"""

    bl_idname = "bowditch.connect"
    bl_label = "Connect"

    def execute(self, context):
        global sender
        disconnect()
        sender = Sender(context.scene.bowditch_port)
        sender.offer(context.evaluated_depsgraph_get())
        if not bpy.app.timers.is_registered(redraw_panel):
            bpy.app.timers.register(redraw_panel, persistent=True)
        return {"FINISHED"}


class BOWDITCH_OT_disconnect(bpy.types.Operator):
    """Stop sending. Bowditch goes on drawing the last frame"""

    bl_idname = "bowditch.disconnect"
    bl_label = "Disconnect"

    def execute(self, _context):
        disconnect()
        return {"FINISHED"}


class BOWDITCH_OT_add_line_art(bpy.types.Operator):
    """Add a Grease Pencil object that outlines the whole scene as the camera sees it"""

    bl_idname = "bowditch.add_line_art"
    bl_label = "Add Line Art"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context):
        return context.mode == "OBJECT" and context.scene.camera and not has_line_art(context.scene)

    def execute(self, _context):
        add = bpy.ops.object.grease_pencil_add if NEW_PENCIL else bpy.ops.object.gpencil_add
        kinds = add.get_rna_type().properties["type"].enum_items
        return add(type="LRT_SCENE" if "LRT_SCENE" in kinds else "LINEART_SCENE")


class BOWDITCH_OT_bake(bpy.types.Operator, ExportHelper):
    """Write every frame of the scene's range to a GPLA file"""

    bl_idname = "bowditch.bake"
    bl_label = "Bake to GPLA"
    filename_ext = ".gpla"
    filter_glob: bpy.props.StringProperty(default="*.gpla", options={"HIDDEN"})

    def execute(self, context):
        scene, progress = context.scene, context.window_manager
        # Line Art can crash Blender 3.4 if the frame changes while there is no camera.
        if not scene.camera:
            self.report({"ERROR"}, NO_CAMERA)
            return {"CANCELLED"}
        frames, shown = range(scene.frame_start, scene.frame_end + 1), scene.frame_current
        path = bpy.path.abspath(self.filepath)
        # A patch that is being served may be reading the file, and a bake that fails must leave the last one.
        unfinished = path + ".part"
        progress.progress_begin(frames.start, frames.stop)
        try:
            with open(unfinished, "wb") as file:
                file.write(header_bytes(scene, len(frames)))
                for frame in frames:
                    scene.frame_set(frame)
                    file.write(frame_bytes(context.evaluated_depsgraph_get()))
                    progress.progress_update(frame)
                file.write(tags("END GPLA"))
            os.replace(unfinished, path)
        except (CannotDraw, OSError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        finally:
            progress.progress_end()
            scene.frame_set(shown)
            if os.path.exists(unfinished):
                os.remove(unfinished)
        self.report({"INFO"}, f"Baked {len(frames)} frames to {path}")
        return {"FINISHED"}


class BOWDITCH_PT_panel(bpy.types.Panel):
    bl_label = "Bowditch"
    bl_space_type = "PROPERTIES"
    bl_region_type = "WINDOW"
    bl_context = "render"

    def draw(self, context):
        layout = self.layout
        if not has_line_art(context.scene):
            layout.operator("bowditch.add_line_art", icon="ADD")
        row = layout.row()
        if sender:
            row.operator("bowditch.disconnect")
            if sender.connected:
                layout.label(text=f"Connected to port {sender.port}", icon="LINKED")
            else:
                layout.label(text="Waiting for bowditch serve --blender", icon="UNLINKED")
            if sender.problem:
                layout.label(text=sender.problem, icon="ERROR")
        else:
            row.operator("bowditch.connect")
            row.prop(context.scene, "bowditch_port")
        layout.operator("bowditch.bake", icon="EXPORT")


CLASSES = (BOWDITCH_OT_connect, BOWDITCH_OT_disconnect, BOWDITCH_OT_add_line_art, BOWDITCH_OT_bake, BOWDITCH_PT_panel)
HANDLERS = (
    (bpy.app.handlers.depsgraph_update_post, on_change),
    (bpy.app.handlers.frame_change_post, on_change),
    (bpy.app.handlers.load_post, on_load),
)


def register():
    bpy.types.Scene.bowditch_port = bpy.props.IntProperty(name="Port", default=51677, min=1, max=65535)
    for each in CLASSES:
        bpy.utils.register_class(each)
    for handlers, handler in HANDLERS:
        handlers.append(handler)


def unregister():
    disconnect()
    for handlers, handler in HANDLERS:
        handlers.remove(handler)
    for each in CLASSES:
        bpy.utils.unregister_class(each)
    del bpy.types.Scene.bowditch_port
