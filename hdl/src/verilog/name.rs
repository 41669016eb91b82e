//! The names that a user may give a module.

/// The keywords of Verilog, and those of SystemVerilog that someone might choose as a name.
const KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config \
    deassign default defparam design disable edge else end endcase endconfig endfunction endgenerate endmodule \
    endprimitive endspecify endtable endtask event for force forever fork function generate genvar highz0 highz1 \
    if ifnone incdir include initial inout input instance integer join large liblist library localparam \
    macromodule medium module nand negedge nmos nor noshowcancelled not notif0 notif1 or output parameter pmos \
    posedge primitive pull0 pull1 pulldown pullup rcmos real realtime reg release repeat rnmos rpmos rtran \
    rtranif0 rtranif1 scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table \
    task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0 \
    weak1 while wire wor xnor xor \
    alias assert bind bit break byte checker class clocking const context cover do enum export extern final \
    global import int interface let local logic new null package priority program property ref return sequence \
    static string strong struct super this type union unique var virtual void weak with";

/// Whether `name` can stand as a module's name: letters, digits and `_`, with no digit first, and no keyword.
pub fn is_module_name(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name
            .chars()
            .all(|mark| mark.is_ascii_alphanumeric() || mark == '_')
        && KEYWORDS.split(' ').all(|keyword| keyword != name)
}
