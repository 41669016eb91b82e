//! The Verilog of the iCE40's own cells, where synthesis cannot infer them.

/// `SB_RGBA_DRV` between `level$N` and `pin$N`, for each sink that is `used`. A simulator has no
/// model of the cell, and gets wires.
pub(crate) fn led_driver(used: [bool; 3]) -> String {
    let each = |text: fn(usize) -> String| -> String {
        (0..used.len())
            .filter(|&sink| used[sink])
            .map(text)
            .collect()
    };
    format!(
        "wire [2:0] pad;\n\
         `ifdef SYNTHESIS\n\
         SB_RGBA_DRV #(.CURRENT_MODE(\"0b1\"){}) sinks(.CURREN(1'b1), .RGBLEDEN(1'b1){});\n\
         `else\n\
         assign pad = {{level$2, level$1, level$0}};\n\
         `endif\n\
         {}",
        each(|sink| format!(", .RGB{sink}_CURRENT(\"0b000001\")")),
        each(|sink| format!(", .RGB{sink}PWM(~level${sink}), .RGB{sink}(pad[{sink}])")),
        each(|sink| format!("always @(*) pin${sink} = pad[{sink}];\n")),
    )
}
