//! `cosim --engine board` and `listen`. No test touches a real device.

mod command;
mod dtr;
mod link;
mod listen;
mod pins;

use std::path::Path;

use serialport::{SerialPort, TTYPort};

/// A pseudo-terminal. It goes, as if unplugged, when this is dropped.
struct Cable {
    /// The board's end.
    far: TTYPort,
    /// Held open, or the board's end could not be used before the command has opened its own.
    _near: TTYPort,
}

impl Cable {
    /// Makes `port` in `folder` lead to a new one.
    fn plug_in(folder: &Path) -> Self {
        let (far, near) = TTYPort::pair().unwrap();
        std::os::unix::fs::symlink(near.name().unwrap(), folder.join("port")).unwrap();
        // Clones are kept, because the commands that tests start would inherit the original pair, but not its
        // clones.
        Self {
            far: far.try_clone_native().unwrap(),
            _near: near.try_clone_native().unwrap(),
        }
    }
}
