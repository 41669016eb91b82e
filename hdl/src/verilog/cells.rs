//! The Verilog of the blocks that become the iCE40's own cells, which a kernel cannot describe.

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

/// A block RAM of `depth` zeros, with a port to read and one to write.
pub(crate) fn memory(bits: usize, depth: usize) -> String {
    let top = depth.ilog2() - 1;
    format!(
        "(* ram_style = \"block\", no_rw_check *) reg [{}:0] words [0:{}];\n\
         integer at;\n\
         initial for (at = 0; at < {depth}; at = at + 1) words[at] = 0;\n\
         always @(posedge clock) data <= words[address[{top}:0]];\n\
         always @(posedge clock) if (write) words[write_address[{top}:0]] <= write_data;",
        bits - 1,
        depth - 1,
    )
}

/// A block RAM that holds `words`, whose length must be a power of two.
pub(crate) fn rom(bits: usize, words: &[u64]) -> String {
    format!(
        "{}always @(posedge clock) data <= words[address[{}:0]];",
        super::rom_text::declaration(bits, words),
        words.len().ilog2() - 1,
    )
}

/// A signed multiplier of any width. A kernel can only multiply 16 bits by 16.
pub(crate) const MULTIPLIER: &str = "always @(*) product = $signed(left) * $signed(right);";
