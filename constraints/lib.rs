//! The files in this folder, as a crate, so that they are packaged with the command.

macro_rules! boards {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!($name, ".toml")), include_str!(concat!($name, ".pcf")))),*]
    };
}

/// Each board's name, its description and its pin file.
pub const BOARDS: [(&str, &str, &str); 4] = boards!["icebreaker", "icestick", "upduino", "hx8k"];
