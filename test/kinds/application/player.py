"""An application that knows nothing of validateflow: player.py FILE VOLUME. Its sink comes when decodebin has a pad."""
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GLib, Gst

Gst.init(None)
pipeline = Gst.parse_launch("filesrc name=file ! decodebin name=decoder")
pipeline.get_by_name("file").props.location = sys.argv[1]


def on_pad(_decoder, pad):
    output = Gst.parse_bin_from_description(f"volume name=gain volume={sys.argv[2]} ! fakesink name=sink", True)
    pipeline.add(output)
    output.sync_state_with_parent()
    pad.link(output.get_static_pad("sink"))


loop = GLib.MainLoop()
pipeline.get_by_name("decoder").connect("pad-added", on_pad)
bus = pipeline.get_bus()
bus.add_signal_watch()
bus.connect("message::eos", lambda *_: loop.quit())
pipeline.set_state(Gst.State.PLAYING)
loop.run()
moment = Gst.Structure.new_empty("validateflow-checkpoint")
moment.set_value("text", 'played, "all"')
bus.post(Gst.Message.new_application(None, moment))
pipeline.set_state(Gst.State.NULL)
