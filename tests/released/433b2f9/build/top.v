

module top(clock,dac_mclk,dac_lrck,dac_sclk,dac_data,sigma_delta,ptt,status1_a,status1_b,status1_c,status1_d,status2_a,status2_b,status2_c,status2_d,status3_a,status3_b,status3_c,status3_d,tx_key);
    
    // Module arguments
    input wire  clock;
    output reg  dac_mclk;
    output reg  dac_lrck;
    output reg  dac_sclk;
    output reg  dac_data;
    output reg  sigma_delta;
    input wire  ptt;
    input wire  status1_a;
    input wire  status1_b;
    input wire  status1_c;
    input wire  status1_d;
    input wire  status2_a;
    input wire  status2_b;
    input wire  status2_c;
    input wire  status2_d;
    input wire  status3_a;
    input wire  status3_b;
    input wire  status3_c;
    input wire  status3_d;
    output reg  tx_key;
    
    // Stub signals
    reg  unit$clock;
    reg  unit$step;
    wire  unit$done;
    wire  [15:0] unit$audio_out;
    reg  unit$ptt;
    reg  [3:0] unit$status1;
    reg  [3:0] unit$status2;
    reg  [3:0] unit$status3;
    wire  unit$tx_key;
    wire  unit$mic_block;
    reg  pace$clock;
    wire  pace$mclk;
    wire  pace$sclk;
    wire  pace$lrck;
    reg  pace$adc_data;
    wire  pace$dac_data;
    wire  pace$step;
    wire  [15:0] pace$left_in;
    wire  [15:0] pace$right_in;
    reg  [15:0] pace$left_out;
    reg  [15:0] pace$right_out;
    reg  modulator$clock;
    reg  modulator$step;
    reg  [15:0] modulator$sample;
    wire  modulator$pulses;
    reg  start$clock;
    reg  start$early;
    wire  start$late;
    reg  ptt_input$clock;
    reg  ptt_input$raw;
    reg  ptt_input$step;
    wire  ptt_input$level;
    reg  status1_d_input$clock;
    reg  status1_d_input$raw;
    reg  status1_d_input$step;
    wire  status1_d_input$level;
    reg  status1_c_input$clock;
    reg  status1_c_input$raw;
    reg  status1_c_input$step;
    wire  status1_c_input$level;
    reg  status1_b_input$clock;
    reg  status1_b_input$raw;
    reg  status1_b_input$step;
    wire  status1_b_input$level;
    reg  status1_a_input$clock;
    reg  status1_a_input$raw;
    reg  status1_a_input$step;
    wire  status1_a_input$level;
    reg  status2_d_input$clock;
    reg  status2_d_input$raw;
    reg  status2_d_input$step;
    wire  status2_d_input$level;
    reg  status2_c_input$clock;
    reg  status2_c_input$raw;
    reg  status2_c_input$step;
    wire  status2_c_input$level;
    reg  status2_b_input$clock;
    reg  status2_b_input$raw;
    reg  status2_b_input$step;
    wire  status2_b_input$level;
    reg  status2_a_input$clock;
    reg  status2_a_input$raw;
    reg  status2_a_input$step;
    wire  status2_a_input$level;
    reg  status3_d_input$clock;
    reg  status3_d_input$raw;
    reg  status3_d_input$step;
    wire  status3_d_input$level;
    reg  status3_c_input$clock;
    reg  status3_c_input$raw;
    reg  status3_c_input$step;
    wire  status3_c_input$level;
    reg  status3_b_input$clock;
    reg  status3_b_input$raw;
    reg  status3_b_input$step;
    wire  status3_b_input$level;
    reg  status3_a_input$clock;
    reg  status3_a_input$raw;
    reg  status3_a_input$step;
    wire  status3_a_input$level;
    
    // Sub module instances
    top$unit unit(
        .clock(unit$clock),
        .step(unit$step),
        .done(unit$done),
        .audio_out(unit$audio_out),
        .ptt(unit$ptt),
        .status1(unit$status1),
        .status2(unit$status2),
        .status3(unit$status3),
        .tx_key(unit$tx_key),
        .mic_block(unit$mic_block)
    );
    top$pace pace(
        .clock(pace$clock),
        .mclk(pace$mclk),
        .sclk(pace$sclk),
        .lrck(pace$lrck),
        .adc_data(pace$adc_data),
        .dac_data(pace$dac_data),
        .step(pace$step),
        .left_in(pace$left_in),
        .right_in(pace$right_in),
        .left_out(pace$left_out),
        .right_out(pace$right_out)
    );
    top$modulator modulator(
        .clock(modulator$clock),
        .step(modulator$step),
        .sample(modulator$sample),
        .pulses(modulator$pulses)
    );
    top$start start(
        .clock(start$clock),
        .early(start$early),
        .late(start$late)
    );
    top$ptt_input ptt_input(
        .clock(ptt_input$clock),
        .raw(ptt_input$raw),
        .step(ptt_input$step),
        .level(ptt_input$level)
    );
    top$status1_d_input status1_d_input(
        .clock(status1_d_input$clock),
        .raw(status1_d_input$raw),
        .step(status1_d_input$step),
        .level(status1_d_input$level)
    );
    top$status1_c_input status1_c_input(
        .clock(status1_c_input$clock),
        .raw(status1_c_input$raw),
        .step(status1_c_input$step),
        .level(status1_c_input$level)
    );
    top$status1_b_input status1_b_input(
        .clock(status1_b_input$clock),
        .raw(status1_b_input$raw),
        .step(status1_b_input$step),
        .level(status1_b_input$level)
    );
    top$status1_a_input status1_a_input(
        .clock(status1_a_input$clock),
        .raw(status1_a_input$raw),
        .step(status1_a_input$step),
        .level(status1_a_input$level)
    );
    top$status2_d_input status2_d_input(
        .clock(status2_d_input$clock),
        .raw(status2_d_input$raw),
        .step(status2_d_input$step),
        .level(status2_d_input$level)
    );
    top$status2_c_input status2_c_input(
        .clock(status2_c_input$clock),
        .raw(status2_c_input$raw),
        .step(status2_c_input$step),
        .level(status2_c_input$level)
    );
    top$status2_b_input status2_b_input(
        .clock(status2_b_input$clock),
        .raw(status2_b_input$raw),
        .step(status2_b_input$step),
        .level(status2_b_input$level)
    );
    top$status2_a_input status2_a_input(
        .clock(status2_a_input$clock),
        .raw(status2_a_input$raw),
        .step(status2_a_input$step),
        .level(status2_a_input$level)
    );
    top$status3_d_input status3_d_input(
        .clock(status3_d_input$clock),
        .raw(status3_d_input$raw),
        .step(status3_d_input$step),
        .level(status3_d_input$level)
    );
    top$status3_c_input status3_c_input(
        .clock(status3_c_input$clock),
        .raw(status3_c_input$raw),
        .step(status3_c_input$step),
        .level(status3_c_input$level)
    );
    top$status3_b_input status3_b_input(
        .clock(status3_b_input$clock),
        .raw(status3_b_input$raw),
        .step(status3_b_input$step),
        .level(status3_b_input$level)
    );
    top$status3_a_input status3_a_input(
        .clock(status3_a_input$clock),
        .raw(status3_a_input$raw),
        .step(status3_a_input$step),
        .level(status3_a_input$level)
    );
    
    // Update code (custom)
    always @(*) begin dac_mclk = pace$mclk; pace$adc_data = 1'b0; end
    always @(*) dac_lrck = pace$lrck;
    always @(*) dac_sclk = pace$sclk;
    always @(*) dac_data = pace$dac_data;
    always @(*) sigma_delta = modulator$pulses;
    always @(*) tx_key = unit$tx_key;
    always @(*) unit$clock = clock;
    always @(*) unit$step = start$late;
    always @(*) unit$ptt = {ptt_input$level};
    always @(*) unit$status1 = {status1_d_input$level, status1_c_input$level, status1_b_input$level, status1_a_input$level};
    always @(*) unit$status2 = {status2_d_input$level, status2_c_input$level, status2_b_input$level, status2_a_input$level};
    always @(*) unit$status3 = {status3_d_input$level, status3_c_input$level, status3_b_input$level, status3_a_input$level};
    always @(*) pace$clock = clock;
    always @(*) pace$left_out = unit$audio_out;
    always @(*) pace$right_out = unit$audio_out;
    always @(*) modulator$clock = clock;
    always @(*) modulator$step = pace$step;
    always @(*) modulator$sample = unit$audio_out;
    always @(*) start$clock = clock;
    always @(*) start$early = pace$step;
    always @(*) ptt_input$clock = clock;
    always @(*) ptt_input$raw = ~ptt;
    always @(*) ptt_input$step = pace$step;
    always @(*) status1_d_input$clock = clock;
    always @(*) status1_d_input$raw = ~status1_d;
    always @(*) status1_d_input$step = pace$step;
    always @(*) status1_c_input$clock = clock;
    always @(*) status1_c_input$raw = ~status1_c;
    always @(*) status1_c_input$step = pace$step;
    always @(*) status1_b_input$clock = clock;
    always @(*) status1_b_input$raw = ~status1_b;
    always @(*) status1_b_input$step = pace$step;
    always @(*) status1_a_input$clock = clock;
    always @(*) status1_a_input$raw = ~status1_a;
    always @(*) status1_a_input$step = pace$step;
    always @(*) status2_d_input$clock = clock;
    always @(*) status2_d_input$raw = ~status2_d;
    always @(*) status2_d_input$step = pace$step;
    always @(*) status2_c_input$clock = clock;
    always @(*) status2_c_input$raw = ~status2_c;
    always @(*) status2_c_input$step = pace$step;
    always @(*) status2_b_input$clock = clock;
    always @(*) status2_b_input$raw = ~status2_b;
    always @(*) status2_b_input$step = pace$step;
    always @(*) status2_a_input$clock = clock;
    always @(*) status2_a_input$raw = ~status2_a;
    always @(*) status2_a_input$step = pace$step;
    always @(*) status3_d_input$clock = clock;
    always @(*) status3_d_input$raw = ~status3_d;
    always @(*) status3_d_input$step = pace$step;
    always @(*) status3_c_input$clock = clock;
    always @(*) status3_c_input$raw = ~status3_c;
    always @(*) status3_c_input$step = pace$step;
    always @(*) status3_b_input$clock = clock;
    always @(*) status3_b_input$raw = ~status3_b;
    always @(*) status3_b_input$step = pace$step;
    always @(*) status3_a_input$clock = clock;
    always @(*) status3_a_input$raw = ~status3_a;
    always @(*) status3_a_input$step = pace$step;
endmodule // top


module top$modulator(clock,step,sample,pulses);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    input wire  [15:0] sample;
    output reg  pulses;
    
    // Stub signals
    reg  [15:0] held$d;
    wire  [15:0] held$q;
    reg  held$clock;
    reg  [16:0] sum$d;
    wire  [16:0] sum$q;
    reg  sum$clock;
    
    // Sub module instances
    top$modulator$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    top$modulator$sum sum(
        .d(sum$d),
        .q(sum$q),
        .clock(sum$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        sum$clock = clock;
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = sample;
        end
    end
    
    always @(*) begin
        sum$d = sum$q;
        sum$d = (sum$q & 32'hffff) + ((held$q ^ 32'h8000) & 17'h1ffff);
    end
    
    always @(*) begin
        pulses = sum$q[32'h10];
    end
    
endmodule // top$modulator


module top$modulator$held(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$modulator$held


module top$modulator$sum(d,q,clock);
    
    // Module arguments
    input wire  [16:0] d;
    output reg  [16:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 17'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$modulator$sum


module top$pace(clock,mclk,sclk,lrck,adc_data,dac_data,step,left_in,right_in,left_out,right_out);
    
    // Module arguments
    input wire  clock;
    output reg  mclk;
    output reg  sclk;
    output reg  lrck;
    input wire  adc_data;
    output reg  dac_data;
    output reg  step;
    output reg  [15:0] left_in;
    output reg  [15:0] right_in;
    input wire  [15:0] left_out;
    input wire  [15:0] right_out;
    
    // Stub signals
    reg  [1:0] third$d;
    wire  [1:0] third$q;
    reg  third$clock;
    reg  [8:0] count$d;
    wire  [8:0] count$q;
    reg  count$clock;
    reg  [1:0] pin$d;
    wire  [1:0] pin$q;
    reg  pin$clock;
    reg  [31:0] arriving$d;
    wire  [31:0] arriving$q;
    reg  arriving$clock;
    reg  [31:0] arrived$d;
    wire  [31:0] arrived$q;
    reg  arrived$clock;
    reg  [31:0] leaving$d;
    wire  [31:0] leaving$q;
    reg  leaving$clock;
    reg  line$d;
    wire  line$q;
    reg  line$clock;
    
    // Local signals
    reg  falling;
    reg  [4:0] place;
    
    // Sub module instances
    top$pace$third third(
        .d(third$d),
        .q(third$q),
        .clock(third$clock)
    );
    top$pace$count count(
        .d(count$d),
        .q(count$q),
        .clock(count$clock)
    );
    top$pace$pin pin(
        .d(pin$d),
        .q(pin$q),
        .clock(pin$clock)
    );
    top$pace$arriving arriving(
        .d(arriving$d),
        .q(arriving$q),
        .clock(arriving$clock)
    );
    top$pace$arrived arrived(
        .d(arrived$d),
        .q(arrived$q),
        .clock(arrived$clock)
    );
    top$pace$leaving leaving(
        .d(leaving$d),
        .q(leaving$q),
        .clock(leaving$clock)
    );
    top$pace$line line(
        .d(line$d),
        .q(line$q),
        .clock(line$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        third$clock = clock;
    end
    
    always @(*) begin
        count$clock = clock;
    end
    
    always @(*) begin
        pin$clock = clock;
    end
    
    always @(*) begin
        arriving$clock = clock;
    end
    
    always @(*) begin
        arrived$clock = clock;
    end
    
    always @(*) begin
        leaving$clock = clock;
    end
    
    always @(*) begin
        line$clock = clock;
    end
    
    always @(*) begin
        third$d = third$q;
        third$d = third$q + 32'h1;
        if (third$q == 32'h2) begin
            third$d = 32'h0;
        end
    end
    
    always @(*) begin
        count$d = count$q;
        if (third$q == 32'h2) begin
            count$d = count$q + 32'h1;
        end
    end
    
    always @(*) begin
        pin$d = pin$q;
        pin$d = ((pin$q << 32'h1) & ~(1 << (32'h0)) | ((adc_data) << (32'h0)));
    end
    
    always @(*) begin
        arriving$d = arriving$q;
        if (third$q == 32'h2 && (count$q & 32'h7) == 32'h4 && |place && place <= 32'h10) begin
            arriving$d = ((arriving$q << 32'h1) & ~(1 << (32'h0)) | ((pin$q[32'h1]) << (32'h0)));
        end
    end
    
    always @(*) begin
        arrived$d = arrived$q;
        if (step) begin
            arrived$d = arriving$q;
        end
    end
    
    always @(*) begin
        leaving$d = leaving$q;
        if (step) begin
            leaving$d = (((left_out) & 32'hffffffff) << 32'h10) | ((right_out) & 32'hffffffff);
        end
        else if (falling) begin
            if (place < 32'h10) begin
                leaving$d = leaving$q << 32'h1;
            end
        end
    end
    
    always @(*) begin
        line$d = line$q;
        if (step) begin
        end
        else if (falling) begin
            line$d = 1'b0;
            if (place < 32'h10) begin
                line$d = leaving$q[32'h1f];
            end
        end
    end
    
    always @(*) begin
        mclk = count$q[32'h0];
    end
    
    always @(*) begin
        sclk = count$q[32'h2];
    end
    
    always @(*) begin
        lrck = count$q[32'h8];
    end
    
    always @(*) begin
        place = count$q[(32'h3)+:(5)];
    end
    
    always @(*) begin
        falling = third$q == 32'h2 && (count$q & 32'h7) == 32'h7;
    end
    
    always @(*) begin
        step = third$q == 32'h2 && &count$q;
    end
    
    always @(*) begin
        left_in = arrived$q[(32'h10)+:(16)];
    end
    
    always @(*) begin
        right_in = arrived$q[(32'h0)+:(16)];
    end
    
    always @(*) begin
        dac_data = line$q;
    end
    
endmodule // top$pace


module top$pace$arrived(d,q,clock);
    
    // Module arguments
    input wire  [31:0] d;
    output reg  [31:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 32'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$arrived


module top$pace$arriving(d,q,clock);
    
    // Module arguments
    input wire  [31:0] d;
    output reg  [31:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 32'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$arriving


module top$pace$count(d,q,clock);
    
    // Module arguments
    input wire  [8:0] d;
    output reg  [8:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 9'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$count


module top$pace$leaving(d,q,clock);
    
    // Module arguments
    input wire  [31:0] d;
    output reg  [31:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 32'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$leaving


module top$pace$line(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$line


module top$pace$pin(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$pin


module top$pace$third(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$pace$third


module top$ptt_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$ptt_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$ptt_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$ptt_input


module top$ptt_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$ptt_input$held


module top$ptt_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$ptt_input$stages


module top$start(clock,early,late);
    
    // Module arguments
    input wire  clock;
    input wire  early;
    output reg  late;
    
    // Stub signals
    reg  stage$d;
    wire  stage$q;
    reg  stage$clock;
    
    // Sub module instances
    top$start$stage stage(
        .d(stage$d),
        .q(stage$q),
        .clock(stage$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stage$clock = clock;
    end
    
    always @(*) begin
        stage$d = stage$q;
        stage$d = early;
    end
    
    always @(*) begin
        late = stage$q;
    end
    
endmodule // top$start


module top$start$stage(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$start$stage


module top$status1_a_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status1_a_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status1_a_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status1_a_input


module top$status1_a_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_a_input$held


module top$status1_a_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_a_input$stages


module top$status1_b_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status1_b_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status1_b_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status1_b_input


module top$status1_b_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_b_input$held


module top$status1_b_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_b_input$stages


module top$status1_c_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status1_c_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status1_c_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status1_c_input


module top$status1_c_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_c_input$held


module top$status1_c_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_c_input$stages


module top$status1_d_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status1_d_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status1_d_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status1_d_input


module top$status1_d_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_d_input$held


module top$status1_d_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status1_d_input$stages


module top$status2_a_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status2_a_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status2_a_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status2_a_input


module top$status2_a_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_a_input$held


module top$status2_a_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_a_input$stages


module top$status2_b_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status2_b_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status2_b_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status2_b_input


module top$status2_b_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_b_input$held


module top$status2_b_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_b_input$stages


module top$status2_c_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status2_c_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status2_c_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status2_c_input


module top$status2_c_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_c_input$held


module top$status2_c_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_c_input$stages


module top$status2_d_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status2_d_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status2_d_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status2_d_input


module top$status2_d_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_d_input$held


module top$status2_d_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status2_d_input$stages


module top$status3_a_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status3_a_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status3_a_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status3_a_input


module top$status3_a_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_a_input$held


module top$status3_a_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_a_input$stages


module top$status3_b_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status3_b_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status3_b_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status3_b_input


module top$status3_b_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_b_input$held


module top$status3_b_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_b_input$stages


module top$status3_c_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status3_c_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status3_c_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status3_c_input


module top$status3_c_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_c_input$held


module top$status3_c_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_c_input$stages


module top$status3_d_input(clock,raw,step,level);
    
    // Module arguments
    input wire  clock;
    input wire  raw;
    input wire  step;
    output reg  level;
    
    // Stub signals
    reg  [1:0] stages$d;
    wire  [1:0] stages$q;
    reg  stages$clock;
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$status3_d_input$stages stages(
        .d(stages$d),
        .q(stages$q),
        .clock(stages$clock)
    );
    top$status3_d_input$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stages$clock = clock;
    end
    
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        stages$d = stages$q;
        stages$d = ((stages$q << 32'h1) & ~(1 << (32'h0)) | ((raw) << (32'h0)));
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = stages$q[32'h1];
        end
    end
    
    always @(*) begin
        level = held$q;
    end
    
endmodule // top$status3_d_input


module top$status3_d_input$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_d_input$held


module top$status3_d_input$stages(d,q,clock);
    
    // Module arguments
    input wire  [1:0] d;
    output reg  [1:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 2'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$status3_d_input$stages


module top$unit(clock,step,done,audio_out,ptt,status1,status2,status3,tx_key,mic_block);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    output reg  done;
    output reg  [15:0] audio_out;
    input wire  ptt;
    input wire  [3:0] status1;
    input wire  [3:0] status2;
    input wire  [3:0] status3;
    output reg  tx_key;
    output reg  mic_block;
    
    // Stub signals
    reg  plug$clock;
    reg  plug$step;
    wire  plug$done;
    wire  [15:0] plug$setting$0;
    wire  [15:0] plug$setting$1;
    wire  [15:0] plug$setting$2;
    wire  [15:0] plug$setting$3;
    wire  [15:0] plug$setting$4;
    wire  [15:0] plug$setting$5;
    wire  [15:0] plug$setting$6;
    wire  [15:0] plug$setting$7;
    wire  [15:0] plug$setting$8;
    wire  [15:0] plug$setting$9;
    wire  [15:0] plug$setting$10;
    wire  [15:0] plug$setting$11;
    wire  [15:0] plug$setting$12;
    wire  [15:0] plug$setting$13;
    wire  [15:0] plug$setting$14;
    reg  [8:0] plug$table_address;
    wire  [15:0] plug$table_word;
    reg  timebase$clock;
    reg  timebase$step;
    wire  timebase$tick;
    reg  ptt_debouncer$clock;
    reg  ptt_debouncer$step;
    reg  ptt_debouncer$tick;
    reg  ptt_debouncer$contact;
    wire  ptt_debouncer$closed;
    reg  debounced$clock;
    reg  debounced$early;
    wire  debounced$late;
    reg  key$clock;
    reg  key$step;
    reg  key$closed;
    wire  key$send_call;
    wire  key$talking;
    reg  sender$clock;
    reg  sender$step;
    reg  sender$send_call;
    reg  sender$send_receipt;
    reg  [15:0] sender$digits;
    reg  [3:0] sender$repeat_tone;
    wire  [8:0] sender$table_address;
    reg  [15:0] sender$table_word;
    wire  sender$sending;
    wire  [23:0] sender$advance;
    reg  after_sender$clock;
    reg  after_sender$early;
    wire  after_sender$late;
    reg  fetched$clock;
    reg  fetched$early;
    wire  fetched$late;
    reg  tone$clock;
    reg  tone$step;
    reg  [23:0] tone$advance;
    reg  [2:0] tone$lead;
    wire  [15:0] tone$wave;
    reg  after_tone$clock;
    reg  after_tone$early;
    wire  after_tone$late;
    reg  finished$clock;
    reg  finished$early;
    wire  finished$late;
    
    // Sub module instances
    top$unit$plug plug(
        .clock(plug$clock),
        .step(plug$step),
        .done(plug$done),
        .setting$0(plug$setting$0),
        .setting$1(plug$setting$1),
        .setting$2(plug$setting$2),
        .setting$3(plug$setting$3),
        .setting$4(plug$setting$4),
        .setting$5(plug$setting$5),
        .setting$6(plug$setting$6),
        .setting$7(plug$setting$7),
        .setting$8(plug$setting$8),
        .setting$9(plug$setting$9),
        .setting$10(plug$setting$10),
        .setting$11(plug$setting$11),
        .setting$12(plug$setting$12),
        .setting$13(plug$setting$13),
        .setting$14(plug$setting$14),
        .table_address(plug$table_address),
        .table_word(plug$table_word)
    );
    top$unit$timebase timebase(
        .clock(timebase$clock),
        .step(timebase$step),
        .tick(timebase$tick)
    );
    top$unit$ptt_debouncer ptt_debouncer(
        .clock(ptt_debouncer$clock),
        .step(ptt_debouncer$step),
        .tick(ptt_debouncer$tick),
        .contact(ptt_debouncer$contact),
        .closed(ptt_debouncer$closed)
    );
    top$unit$debounced debounced(
        .clock(debounced$clock),
        .early(debounced$early),
        .late(debounced$late)
    );
    top$unit$key key(
        .clock(key$clock),
        .step(key$step),
        .closed(key$closed),
        .send_call(key$send_call),
        .talking(key$talking)
    );
    top$unit$sender sender(
        .clock(sender$clock),
        .step(sender$step),
        .send_call(sender$send_call),
        .send_receipt(sender$send_receipt),
        .digits(sender$digits),
        .repeat_tone(sender$repeat_tone),
        .table_address(sender$table_address),
        .table_word(sender$table_word),
        .sending(sender$sending),
        .advance(sender$advance)
    );
    top$unit$after_sender after_sender(
        .clock(after_sender$clock),
        .early(after_sender$early),
        .late(after_sender$late)
    );
    top$unit$fetched fetched(
        .clock(fetched$clock),
        .early(fetched$early),
        .late(fetched$late)
    );
    top$unit$tone tone(
        .clock(tone$clock),
        .step(tone$step),
        .advance(tone$advance),
        .lead(tone$lead),
        .wave(tone$wave)
    );
    top$unit$after_tone after_tone(
        .clock(after_tone$clock),
        .early(after_tone$early),
        .late(after_tone$late)
    );
    top$unit$finished finished(
        .clock(finished$clock),
        .early(finished$early),
        .late(finished$late)
    );
    
    // Update code (custom)
    always @(*) begin done = finished$late; sender$send_receipt = 1'b0; tone$lead = 3'd0; end
    always @(*) audio_out = tone$wave;
    always @(*) tx_key = sender$sending | key$talking;
    always @(*) mic_block = sender$sending;
    always @(*) plug$clock = clock;
    always @(*) plug$step = step;
    always @(*) plug$table_address = sender$table_address;
    always @(*) timebase$clock = clock;
    always @(*) timebase$step = plug$done;
    always @(*) ptt_debouncer$clock = clock;
    always @(*) ptt_debouncer$step = plug$done;
    always @(*) ptt_debouncer$tick = timebase$tick;
    always @(*) ptt_debouncer$contact = ptt;
    always @(*) debounced$clock = clock;
    always @(*) debounced$early = (plug$done & (timebase$tick));
    always @(*) key$clock = clock;
    always @(*) key$step = debounced$late;
    always @(*) key$closed = ptt_debouncer$closed;
    always @(*) sender$clock = clock;
    always @(*) sender$step = debounced$late;
    always @(*) sender$send_call = key$send_call;
    always @(*) sender$digits = {status1, status2, status3};
    always @(*) sender$repeat_tone = plug$setting$0[3:0];
    always @(*) sender$table_word = plug$table_word;
    always @(*) after_sender$clock = clock;
    always @(*) after_sender$early = debounced$late;
    always @(*) fetched$clock = clock;
    always @(*) fetched$early = after_sender$late;
    always @(*) tone$clock = clock;
    always @(*) tone$step = (fetched$late | (plug$done & ~(timebase$tick)));
    always @(*) tone$advance = sender$advance;
    always @(*) after_tone$clock = clock;
    always @(*) after_tone$early = (fetched$late | (plug$done & ~(timebase$tick)));
    always @(*) finished$clock = clock;
    always @(*) finished$early = after_tone$late;
endmodule // top$unit


module top$unit$after_sender(clock,early,late);
    
    // Module arguments
    input wire  clock;
    input wire  early;
    output reg  late;
    
    // Stub signals
    reg  stage$d;
    wire  stage$q;
    reg  stage$clock;
    
    // Sub module instances
    top$unit$after_sender$stage stage(
        .d(stage$d),
        .q(stage$q),
        .clock(stage$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stage$clock = clock;
    end
    
    always @(*) begin
        stage$d = stage$q;
        stage$d = early;
    end
    
    always @(*) begin
        late = stage$q;
    end
    
endmodule // top$unit$after_sender


module top$unit$after_sender$stage(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$after_sender$stage


module top$unit$after_tone(clock,early,late);
    
    // Module arguments
    input wire  clock;
    input wire  early;
    output reg  late;
    
    // Stub signals
    reg  stage$d;
    wire  stage$q;
    reg  stage$clock;
    
    // Sub module instances
    top$unit$after_tone$stage stage(
        .d(stage$d),
        .q(stage$q),
        .clock(stage$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stage$clock = clock;
    end
    
    always @(*) begin
        stage$d = stage$q;
        stage$d = early;
    end
    
    always @(*) begin
        late = stage$q;
    end
    
endmodule // top$unit$after_tone


module top$unit$after_tone$stage(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$after_tone$stage


module top$unit$debounced(clock,early,late);
    
    // Module arguments
    input wire  clock;
    input wire  early;
    output reg  late;
    
    // Stub signals
    reg  stage$d;
    wire  stage$q;
    reg  stage$clock;
    
    // Sub module instances
    top$unit$debounced$stage stage(
        .d(stage$d),
        .q(stage$q),
        .clock(stage$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stage$clock = clock;
    end
    
    always @(*) begin
        stage$d = stage$q;
        stage$d = early;
    end
    
    always @(*) begin
        late = stage$q;
    end
    
endmodule // top$unit$debounced


module top$unit$debounced$stage(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$debounced$stage


module top$unit$fetched(clock,early,late);
    
    // Module arguments
    input wire  clock;
    input wire  early;
    output reg  late;
    
    // Stub signals
    reg  stage$d;
    wire  stage$q;
    reg  stage$clock;
    
    // Sub module instances
    top$unit$fetched$stage stage(
        .d(stage$d),
        .q(stage$q),
        .clock(stage$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stage$clock = clock;
    end
    
    always @(*) begin
        stage$d = stage$q;
        stage$d = early;
    end
    
    always @(*) begin
        late = stage$q;
    end
    
endmodule // top$unit$fetched


module top$unit$fetched$stage(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$fetched$stage


module top$unit$finished(clock,early,late);
    
    // Module arguments
    input wire  clock;
    input wire  early;
    output reg  late;
    
    // Stub signals
    reg  stage$d;
    wire  stage$q;
    reg  stage$clock;
    
    // Sub module instances
    top$unit$finished$stage stage(
        .d(stage$d),
        .q(stage$q),
        .clock(stage$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        stage$clock = clock;
    end
    
    always @(*) begin
        stage$d = stage$q;
        stage$d = early;
    end
    
    always @(*) begin
        late = stage$q;
    end
    
endmodule // top$unit$finished


module top$unit$finished$stage(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$finished$stage


module top$unit$key(clock,step,closed,send_call,talking);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    input wire  closed;
    output reg  send_call;
    output reg  talking;
    
    // Stub signals
    reg  held$d;
    wire  held$q;
    reg  held$clock;
    
    // Sub module instances
    top$unit$key$held held(
        .d(held$d),
        .q(held$q),
        .clock(held$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        held$clock = clock;
    end
    
    always @(*) begin
        held$d = held$q;
        if (step) begin
            held$d = closed;
        end
    end
    
    always @(*) begin
        send_call = closed && ~held$q;
    end
    
    always @(*) begin
        talking = held$q;
    end
    
endmodule // top$unit$key


module top$unit$key$held(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$key$held


module top$unit$plug(clock,step,done,setting$0,setting$1,setting$2,setting$3,setting$4,setting$5,setting$6,setting$7,setting$8,setting$9,setting$10,setting$11,setting$12,setting$13,setting$14,table_address,table_word);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    output reg  done;
    output reg  [15:0] setting$0;
    output reg  [15:0] setting$1;
    output reg  [15:0] setting$2;
    output reg  [15:0] setting$3;
    output reg  [15:0] setting$4;
    output reg  [15:0] setting$5;
    output reg  [15:0] setting$6;
    output reg  [15:0] setting$7;
    output reg  [15:0] setting$8;
    output reg  [15:0] setting$9;
    output reg  [15:0] setting$10;
    output reg  [15:0] setting$11;
    output reg  [15:0] setting$12;
    output reg  [15:0] setting$13;
    output reg  [15:0] setting$14;
    input wire  [8:0] table_address;
    output reg  [15:0] table_word;
    
    // Constant declarations
    localparam  settings_start = 8'hef;
    
    // Stub signals
    reg  memory$clock;
    reg  [7:0] memory$address;
    wire  [15:0] memory$data;
    reg  [15:0] copies$0$d;
    wire  [15:0] copies$0$q;
    reg  copies$0$clock;
    reg  [15:0] copies$1$d;
    wire  [15:0] copies$1$q;
    reg  copies$1$clock;
    reg  [15:0] copies$2$d;
    wire  [15:0] copies$2$q;
    reg  copies$2$clock;
    reg  [15:0] copies$3$d;
    wire  [15:0] copies$3$q;
    reg  copies$3$clock;
    reg  [15:0] copies$4$d;
    wire  [15:0] copies$4$q;
    reg  copies$4$clock;
    reg  [15:0] copies$5$d;
    wire  [15:0] copies$5$q;
    reg  copies$5$clock;
    reg  [15:0] copies$6$d;
    wire  [15:0] copies$6$q;
    reg  copies$6$clock;
    reg  [15:0] copies$7$d;
    wire  [15:0] copies$7$q;
    reg  copies$7$clock;
    reg  [15:0] copies$8$d;
    wire  [15:0] copies$8$q;
    reg  copies$8$clock;
    reg  [15:0] copies$9$d;
    wire  [15:0] copies$9$q;
    reg  copies$9$clock;
    reg  [15:0] copies$10$d;
    wire  [15:0] copies$10$q;
    reg  copies$10$clock;
    reg  [15:0] copies$11$d;
    wire  [15:0] copies$11$q;
    reg  copies$11$clock;
    reg  [15:0] copies$12$d;
    wire  [15:0] copies$12$q;
    reg  copies$12$clock;
    reg  [15:0] copies$13$d;
    wire  [15:0] copies$13$q;
    reg  copies$13$clock;
    reg  [15:0] copies$14$d;
    wire  [15:0] copies$14$q;
    reg  copies$14$clock;
    reg  [4:0] count$d;
    wire  [4:0] count$q;
    reg  count$clock;
    reg  finished$d;
    wire  finished$q;
    reg  finished$clock;
    
    // Local signals
    reg  loading;
    
    // Sub module instances
    top$unit$plug$memory memory(
        .clock(memory$clock),
        .address(memory$address),
        .data(memory$data)
    );
    top$unit$plug$copies$0 copies$0(
        .d(copies$0$d),
        .q(copies$0$q),
        .clock(copies$0$clock)
    );
    top$unit$plug$copies$1 copies$1(
        .d(copies$1$d),
        .q(copies$1$q),
        .clock(copies$1$clock)
    );
    top$unit$plug$copies$2 copies$2(
        .d(copies$2$d),
        .q(copies$2$q),
        .clock(copies$2$clock)
    );
    top$unit$plug$copies$3 copies$3(
        .d(copies$3$d),
        .q(copies$3$q),
        .clock(copies$3$clock)
    );
    top$unit$plug$copies$4 copies$4(
        .d(copies$4$d),
        .q(copies$4$q),
        .clock(copies$4$clock)
    );
    top$unit$plug$copies$5 copies$5(
        .d(copies$5$d),
        .q(copies$5$q),
        .clock(copies$5$clock)
    );
    top$unit$plug$copies$6 copies$6(
        .d(copies$6$d),
        .q(copies$6$q),
        .clock(copies$6$clock)
    );
    top$unit$plug$copies$7 copies$7(
        .d(copies$7$d),
        .q(copies$7$q),
        .clock(copies$7$clock)
    );
    top$unit$plug$copies$8 copies$8(
        .d(copies$8$d),
        .q(copies$8$q),
        .clock(copies$8$clock)
    );
    top$unit$plug$copies$9 copies$9(
        .d(copies$9$d),
        .q(copies$9$q),
        .clock(copies$9$clock)
    );
    top$unit$plug$copies$10 copies$10(
        .d(copies$10$d),
        .q(copies$10$q),
        .clock(copies$10$clock)
    );
    top$unit$plug$copies$11 copies$11(
        .d(copies$11$d),
        .q(copies$11$q),
        .clock(copies$11$clock)
    );
    top$unit$plug$copies$12 copies$12(
        .d(copies$12$d),
        .q(copies$12$q),
        .clock(copies$12$clock)
    );
    top$unit$plug$copies$13 copies$13(
        .d(copies$13$d),
        .q(copies$13$q),
        .clock(copies$13$clock)
    );
    top$unit$plug$copies$14 copies$14(
        .d(copies$14$d),
        .q(copies$14$q),
        .clock(copies$14$clock)
    );
    top$unit$plug$count count(
        .d(count$d),
        .q(count$q),
        .clock(count$clock)
    );
    top$unit$plug$finished finished(
        .d(finished$d),
        .q(finished$q),
        .clock(finished$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        count$clock = clock;
    end
    
    always @(*) begin
        finished$clock = clock;
    end
    
    always @(*) begin
        count$d = count$q;
        if (loading || (step && ~|count$q)) begin
            count$d = count$q + 32'h1;
        end
    end
    
    always @(*) begin
        finished$d = finished$q;
        finished$d = count$q == 32'h10 || (step && count$q == 32'h11);
    end
    
    always @(*) begin
        memory$clock = clock;
    end
    
    always @(*) begin
        loading = |count$q && count$q != 32'h11;
    end
    
    always @(*) begin
        memory$address = table_address[(32'h0)+:(8)];
        if (loading && count$q != 32'h10) begin
            memory$address = settings_start + ((count$q) & 8'hff);
        end
    end
    
    always @(*) begin
        table_word = memory$data;
    end
    
    always @(*) begin
        copies$0$clock = clock;
        copies$1$clock = clock;
        copies$2$clock = clock;
        copies$3$clock = clock;
        copies$4$clock = clock;
        copies$5$clock = clock;
        copies$6$clock = clock;
        copies$7$clock = clock;
        copies$8$clock = clock;
        copies$9$clock = clock;
        copies$10$clock = clock;
        copies$11$clock = clock;
        copies$12$clock = clock;
        copies$13$clock = clock;
        copies$14$clock = clock;
    end
    
    always @(*) begin
        copies$0$d = copies$0$q;
        if ((count$q - 32'h2) == 0) begin
            copies$0$d = memory$data;
        end
        copies$1$d = copies$1$q;
        if ((count$q - 32'h2) == 1) begin
            copies$1$d = memory$data;
        end
        copies$2$d = copies$2$q;
        if ((count$q - 32'h2) == 2) begin
            copies$2$d = memory$data;
        end
        copies$3$d = copies$3$q;
        if ((count$q - 32'h2) == 3) begin
            copies$3$d = memory$data;
        end
        copies$4$d = copies$4$q;
        if ((count$q - 32'h2) == 4) begin
            copies$4$d = memory$data;
        end
        copies$5$d = copies$5$q;
        if ((count$q - 32'h2) == 5) begin
            copies$5$d = memory$data;
        end
        copies$6$d = copies$6$q;
        if ((count$q - 32'h2) == 6) begin
            copies$6$d = memory$data;
        end
        copies$7$d = copies$7$q;
        if ((count$q - 32'h2) == 7) begin
            copies$7$d = memory$data;
        end
        copies$8$d = copies$8$q;
        if ((count$q - 32'h2) == 8) begin
            copies$8$d = memory$data;
        end
        copies$9$d = copies$9$q;
        if ((count$q - 32'h2) == 9) begin
            copies$9$d = memory$data;
        end
        copies$10$d = copies$10$q;
        if ((count$q - 32'h2) == 10) begin
            copies$10$d = memory$data;
        end
        copies$11$d = copies$11$q;
        if ((count$q - 32'h2) == 11) begin
            copies$11$d = memory$data;
        end
        copies$12$d = copies$12$q;
        if ((count$q - 32'h2) == 12) begin
            copies$12$d = memory$data;
        end
        copies$13$d = copies$13$q;
        if ((count$q - 32'h2) == 13) begin
            copies$13$d = memory$data;
        end
        copies$14$d = copies$14$q;
        if ((count$q - 32'h2) == 14) begin
            copies$14$d = memory$data;
        end
    end
    
    always @(*) begin
        setting$0 = copies$0$q;
        setting$1 = copies$1$q;
        setting$2 = copies$2$q;
        setting$3 = copies$3$q;
        setting$4 = copies$4$q;
        setting$5 = copies$5$q;
        setting$6 = copies$6$q;
        setting$7 = copies$7$q;
        setting$8 = copies$8$q;
        setting$9 = copies$9$q;
        setting$10 = copies$10$q;
        setting$11 = copies$11$q;
        setting$12 = copies$12$q;
        setting$13 = copies$13$q;
        setting$14 = copies$14$q;
    end
    
    always @(*) begin
        done = finished$q;
    end
    
endmodule // top$unit$plug


module top$unit$plug$copies$0(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$0


module top$unit$plug$copies$1(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$1


module top$unit$plug$copies$10(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$10


module top$unit$plug$copies$11(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$11


module top$unit$plug$copies$12(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$12


module top$unit$plug$copies$13(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$13


module top$unit$plug$copies$14(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$14


module top$unit$plug$copies$2(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$2


module top$unit$plug$copies$3(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$3


module top$unit$plug$copies$4(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$4


module top$unit$plug$copies$5(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$5


module top$unit$plug$copies$6(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$6


module top$unit$plug$copies$7(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$7


module top$unit$plug$copies$8(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$8


module top$unit$plug$copies$9(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$copies$9


module top$unit$plug$count(d,q,clock);
    
    // Module arguments
    input wire  [4:0] d;
    output reg  [4:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 5'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$count


module top$unit$plug$finished(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$plug$finished


module top$unit$plug$memory(clock,address,data);
    
    // Module arguments
    input wire  clock;
    input wire  [7:0] address;
    output reg  [15:0] data;
    
    // Update code (custom)
    (* rom_style = "block" *) reg [15:0] words [0:255];
    initial begin
        words[0] = 16'h0;
        words[1] = 16'h0;
        words[2] = 16'h98;
        words[3] = 16'h90;
        words[4] = 16'h94;
        words[5] = 16'h91;
        words[6] = 16'h197;
        words[7] = 16'h0;
        words[8] = 16'h0;
        words[9] = 16'h0;
        words[10] = 16'h0;
        words[11] = 16'h0;
        words[12] = 16'h0;
        words[13] = 16'h0;
        words[14] = 16'h0;
        words[15] = 16'h0;
        words[16] = 16'h0;
        words[17] = 16'h0;
        words[18] = 16'h0;
        words[19] = 16'h0;
        words[20] = 16'h0;
        words[21] = 16'h0;
        words[22] = 16'h0;
        words[23] = 16'h0;
        words[24] = 16'h0;
        words[25] = 16'h0;
        words[26] = 16'h0;
        words[27] = 16'h0;
        words[28] = 16'h0;
        words[29] = 16'h0;
        words[30] = 16'h0;
        words[31] = 16'h0;
        words[32] = 16'h0;
        words[33] = 16'h0;
        words[34] = 16'h0;
        words[35] = 16'h0;
        words[36] = 16'h0;
        words[37] = 16'h0;
        words[38] = 16'h0;
        words[39] = 16'h0;
        words[40] = 16'h0;
        words[41] = 16'h0;
        words[42] = 16'h0;
        words[43] = 16'h0;
        words[44] = 16'h0;
        words[45] = 16'h0;
        words[46] = 16'h0;
        words[47] = 16'h0;
        words[48] = 16'h0;
        words[49] = 16'h0;
        words[50] = 16'h0;
        words[51] = 16'h0;
        words[52] = 16'h0;
        words[53] = 16'h0;
        words[54] = 16'h0;
        words[55] = 16'h0;
        words[56] = 16'h0;
        words[57] = 16'h0;
        words[58] = 16'h0;
        words[59] = 16'h0;
        words[60] = 16'h0;
        words[61] = 16'h0;
        words[62] = 16'h0;
        words[63] = 16'h0;
        words[64] = 16'h0;
        words[65] = 16'h0;
        words[66] = 16'h0;
        words[67] = 16'h0;
        words[68] = 16'h0;
        words[69] = 16'h0;
        words[70] = 16'h0;
        words[71] = 16'h0;
        words[72] = 16'h0;
        words[73] = 16'h0;
        words[74] = 16'h0;
        words[75] = 16'h0;
        words[76] = 16'h0;
        words[77] = 16'h0;
        words[78] = 16'h0;
        words[79] = 16'h0;
        words[80] = 16'h0;
        words[81] = 16'h0;
        words[82] = 16'h0;
        words[83] = 16'h0;
        words[84] = 16'h0;
        words[85] = 16'h0;
        words[86] = 16'h0;
        words[87] = 16'h0;
        words[88] = 16'h0;
        words[89] = 16'h0;
        words[90] = 16'h0;
        words[91] = 16'h0;
        words[92] = 16'h0;
        words[93] = 16'h0;
        words[94] = 16'h0;
        words[95] = 16'h0;
        words[96] = 16'h0;
        words[97] = 16'h0;
        words[98] = 16'h0;
        words[99] = 16'h0;
        words[100] = 16'h0;
        words[101] = 16'h0;
        words[102] = 16'h0;
        words[103] = 16'h0;
        words[104] = 16'h0;
        words[105] = 16'h0;
        words[106] = 16'h0;
        words[107] = 16'h0;
        words[108] = 16'h0;
        words[109] = 16'h0;
        words[110] = 16'h0;
        words[111] = 16'h0;
        words[112] = 16'h0;
        words[113] = 16'h0;
        words[114] = 16'h0;
        words[115] = 16'h0;
        words[116] = 16'h0;
        words[117] = 16'h0;
        words[118] = 16'h0;
        words[119] = 16'h0;
        words[120] = 16'h0;
        words[121] = 16'h0;
        words[122] = 16'h0;
        words[123] = 16'h0;
        words[124] = 16'h0;
        words[125] = 16'h0;
        words[126] = 16'h0;
        words[127] = 16'h0;
        words[128] = 16'h0;
        words[129] = 16'h0;
        words[130] = 16'h0;
        words[131] = 16'h0;
        words[132] = 16'h0;
        words[133] = 16'h0;
        words[134] = 16'h0;
        words[135] = 16'h0;
        words[136] = 16'h0;
        words[137] = 16'h0;
        words[138] = 16'h0;
        words[139] = 16'h0;
        words[140] = 16'h0;
        words[141] = 16'h0;
        words[142] = 16'h0;
        words[143] = 16'h0;
        words[144] = 16'h0;
        words[145] = 16'h0;
        words[146] = 16'h0;
        words[147] = 16'h0;
        words[148] = 16'h0;
        words[149] = 16'h0;
        words[150] = 16'h0;
        words[151] = 16'h0;
        words[152] = 16'h0;
        words[153] = 16'h0;
        words[154] = 16'h0;
        words[155] = 16'h0;
        words[156] = 16'h0;
        words[157] = 16'h0;
        words[158] = 16'h0;
        words[159] = 16'h0;
        words[160] = 16'h0;
        words[161] = 16'h0;
        words[162] = 16'h0;
        words[163] = 16'h0;
        words[164] = 16'h0;
        words[165] = 16'h0;
        words[166] = 16'h0;
        words[167] = 16'h0;
        words[168] = 16'h0;
        words[169] = 16'h0;
        words[170] = 16'h0;
        words[171] = 16'h0;
        words[172] = 16'h0;
        words[173] = 16'h0;
        words[174] = 16'h0;
        words[175] = 16'h0;
        words[176] = 16'h0;
        words[177] = 16'h0;
        words[178] = 16'h0;
        words[179] = 16'h0;
        words[180] = 16'h0;
        words[181] = 16'h0;
        words[182] = 16'h0;
        words[183] = 16'h0;
        words[184] = 16'h0;
        words[185] = 16'h0;
        words[186] = 16'h0;
        words[187] = 16'h0;
        words[188] = 16'h0;
        words[189] = 16'h0;
        words[190] = 16'h0;
        words[191] = 16'h0;
        words[192] = 16'h0;
        words[193] = 16'h0;
        words[194] = 16'h0;
        words[195] = 16'h0;
        words[196] = 16'h0;
        words[197] = 16'h0;
        words[198] = 16'h0;
        words[199] = 16'h0;
        words[200] = 16'h0;
        words[201] = 16'h0;
        words[202] = 16'h0;
        words[203] = 16'h0;
        words[204] = 16'h0;
        words[205] = 16'h0;
        words[206] = 16'h0;
        words[207] = 16'h0;
        words[208] = 16'h0;
        words[209] = 16'h0;
        words[210] = 16'h0;
        words[211] = 16'h0;
        words[212] = 16'h0;
        words[213] = 16'h0;
        words[214] = 16'h0;
        words[215] = 16'h0;
        words[216] = 16'h0;
        words[217] = 16'h0;
        words[218] = 16'h0;
        words[219] = 16'h0;
        words[220] = 16'h0;
        words[221] = 16'h0;
        words[222] = 16'h0;
        words[223] = 16'h0;
        words[224] = 16'h0;
        words[225] = 16'h0;
        words[226] = 16'h0;
        words[227] = 16'h0;
        words[228] = 16'h0;
        words[229] = 16'h0;
        words[230] = 16'h0;
        words[231] = 16'h0;
        words[232] = 16'h0;
        words[233] = 16'h0;
        words[234] = 16'h0;
        words[235] = 16'h0;
        words[236] = 16'h0;
        words[237] = 16'h0;
        words[238] = 16'h0;
        words[239] = 16'h0;
        words[240] = 16'ha;
        words[241] = 16'h0;
        words[242] = 16'h0;
        words[243] = 16'h0;
        words[244] = 16'h0;
        words[245] = 16'h0;
        words[246] = 16'h0;
        words[247] = 16'h0;
        words[248] = 16'h0;
        words[249] = 16'h0;
        words[250] = 16'h0;
        words[251] = 16'h0;
        words[252] = 16'h0;
        words[253] = 16'h0;
        words[254] = 16'h0;
        words[255] = 16'h5401;
    end
    always @(posedge clock) data <= words[address[7:0]];
endmodule // top$unit$plug$memory


module top$unit$ptt_debouncer(clock,step,tick,contact,closed);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    input wire  tick;
    input wire  contact;
    output reg  closed;
    
    // Stub signals
    reg  state$d;
    wire  state$q;
    reg  state$clock;
    reg  quiet$clock;
    reg  quiet$tick;
    reg  quiet$restart;
    wire  quiet$expired;
    
    // Sub module instances
    top$unit$ptt_debouncer$state state(
        .d(state$d),
        .q(state$q),
        .clock(state$clock)
    );
    top$unit$ptt_debouncer$quiet quiet(
        .clock(quiet$clock),
        .tick(quiet$tick),
        .restart(quiet$restart),
        .expired(quiet$expired)
    );
    
    // Update code (custom)
    always @(*) begin
        state$clock = clock;
    end
    
    always @(*) begin
        state$d = state$q;
        if (quiet$restart) begin
            state$d = 1'b1;
        end
        else if (tick && quiet$expired) begin
            state$d = 1'b0;
        end
    end
    
    always @(*) begin
        quiet$clock = clock;
    end
    
    always @(*) begin
        closed = state$q;
    end
    
    always @(*) begin
        quiet$restart = step && contact;
    end
    
    always @(*) begin
        quiet$tick = tick || quiet$restart;
    end
    
endmodule // top$unit$ptt_debouncer


module top$unit$ptt_debouncer$quiet(clock,tick,restart,expired);
    
    // Module arguments
    input wire  clock;
    input wire  tick;
    input wire  restart;
    output reg  expired;
    
    // Constant declarations
    localparam  limit = 24'h5;
    localparam  used_bits = 24'h7;
    
    // Stub signals
    reg  [23:0] elapsed$d;
    wire  [23:0] elapsed$q;
    reg  elapsed$clock;
    
    // Sub module instances
    top$unit$ptt_debouncer$quiet$elapsed elapsed(
        .d(elapsed$d),
        .q(elapsed$q),
        .clock(elapsed$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        elapsed$clock = clock;
    end
    
    always @(*) begin
        elapsed$d = elapsed$q;
        if (tick) begin
            if (restart) begin
                elapsed$d = 32'h0;
            end
            else if (~expired) begin
                elapsed$d = (elapsed$q + 32'h1) & used_bits;
            end
        end
    end
    
    always @(*) begin
        expired = (elapsed$q & limit) == limit;
    end
    
endmodule // top$unit$ptt_debouncer$quiet


module top$unit$ptt_debouncer$quiet$elapsed(d,q,clock);
    
    // Module arguments
    input wire  [23:0] d;
    output reg  [23:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 24'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$ptt_debouncer$quiet$elapsed


module top$unit$ptt_debouncer$state(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$ptt_debouncer$state


module top$unit$sender(clock,step,send_call,send_receipt,digits,repeat_tone,table_address,table_word,sending,advance);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    input wire  send_call;
    input wire  send_receipt;
    input wire  [15:0] digits;
    input wire  [3:0] repeat_tone;
    output reg  [8:0] table_address;
    input wire  [15:0] table_word;
    output reg  sending;
    output reg  [23:0] advance;
    
    // Stub signals
    reg  [3:0] advances$address;
    wire  [23:0] advances$data;
    reg  active$d;
    wire  active$q;
    reg  active$clock;
    reg  receipt$d;
    wire  receipt$q;
    reg  receipt$clock;
    reg  [3:0] slot$d;
    wire  [3:0] slot$q;
    reg  slot$clock;
    reg  [15:0] taken_digits$d;
    wire  [15:0] taken_digits$q;
    reg  taken_digits$clock;
    reg  [3:0] previous$d;
    wire  [3:0] previous$q;
    reg  previous$clock;
    reg  pulse$clock;
    reg  pulse$tick;
    reg  pulse$restart;
    wire  pulse$expired;
    reg  long_pulse$clock;
    reg  long_pulse$tick;
    reg  long_pulse$restart;
    wire  long_pulse$expired;
    
    // Local signals
    reg  [3:0] digit;
    reg  [3:0] wanted;
    reg  pulse_over;
    
    // Sub module instances
    top$unit$sender$advances advances(
        .address(advances$address),
        .data(advances$data)
    );
    top$unit$sender$active active(
        .d(active$d),
        .q(active$q),
        .clock(active$clock)
    );
    top$unit$sender$receipt receipt(
        .d(receipt$d),
        .q(receipt$q),
        .clock(receipt$clock)
    );
    top$unit$sender$slot slot(
        .d(slot$d),
        .q(slot$q),
        .clock(slot$clock)
    );
    top$unit$sender$taken_digits taken_digits(
        .d(taken_digits$d),
        .q(taken_digits$q),
        .clock(taken_digits$clock)
    );
    top$unit$sender$previous previous(
        .d(previous$d),
        .q(previous$q),
        .clock(previous$clock)
    );
    top$unit$sender$pulse pulse(
        .clock(pulse$clock),
        .tick(pulse$tick),
        .restart(pulse$restart),
        .expired(pulse$expired)
    );
    top$unit$sender$long_pulse long_pulse(
        .clock(long_pulse$clock),
        .tick(long_pulse$tick),
        .restart(long_pulse$restart),
        .expired(long_pulse$expired)
    );
    
    // Update code (custom)
    always @(*) begin
        active$clock = clock;
    end
    
    always @(*) begin
        receipt$clock = clock;
    end
    
    always @(*) begin
        slot$clock = clock;
    end
    
    always @(*) begin
        taken_digits$clock = clock;
    end
    
    always @(*) begin
        previous$clock = clock;
    end
    
    always @(*) begin
        active$d = active$q;
        if (step && ~active$q) begin
            active$d = send_call || send_receipt;
        end
        else if (step && pulse_over) begin
            active$d = ~table_word[32'h8] && ~&slot$q;
        end
    end
    
    always @(*) begin
        receipt$d = receipt$q;
        if (step && ~active$q) begin
            receipt$d = send_receipt;
        end
    end
    
    always @(*) begin
        slot$d = slot$q;
        if (step && ~active$q) begin
            slot$d = 32'h0;
        end
        else if (step && pulse_over) begin
            slot$d = slot$q + 32'h1;
        end
    end
    
    always @(*) begin
        taken_digits$d = taken_digits$q;
        if (step && ~active$q) begin
            taken_digits$d = digits;
        end
    end
    
    always @(*) begin
        previous$d = previous$q;
        if (step && ~active$q) begin
            previous$d = 32'hf;
        end
        else if (step && pulse_over) begin
            previous$d = advances$address;
        end
    end
    
    always @(*) begin
        pulse$clock = clock;
    end
    
    always @(*) begin
        long_pulse$clock = clock;
    end
    
    always @(*) begin
        sending = active$q;
    end
    
    always @(*) begin
        table_address = (((slot$q) & 9'h1ff) & ~(1 << (32'h4)) | ((receipt$q) << (32'h4)));
    end
    
    always @(*) begin
        digit = ((taken_digits$q >> ((table_word & 32'h3) << 32'h2)) & 4'hf);
    end
    
    always @(*) begin
        wanted = table_word[(32'h0)+:(4)];
        if (~active$q || ~table_word[32'h4]) begin
            wanted = 32'hf;
        end
        else if (table_word[32'h5]) begin
            wanted = digit;
            if (digit > 32'h9) begin
                wanted = 32'hf;
            end
        end
    end
    
    always @(*) begin
        advances$address = wanted;
        if (table_word[32'h7] && wanted == previous$q && ~&wanted) begin
            advances$address = repeat_tone;
        end
    end
    
    always @(*) begin
        advance = advances$data;
    end
    
    always @(*) begin
        pulse_over = pulse$expired && (long_pulse$expired || ~table_word[32'h6]);
    end
    
    always @(*) begin
        pulse$tick = step;
    end
    
    always @(*) begin
        pulse$restart = pulse_over || ~active$q;
    end
    
    always @(*) begin
        long_pulse$tick = step;
    end
    
    always @(*) begin
        long_pulse$restart = pulse$restart;
    end
    
endmodule // top$unit$sender


module top$unit$sender$active(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$active


module top$unit$sender$advances(address,data);
    
    // Module arguments
    input wire  [3:0] address;
    output reg  [23:0] data;
    
    // Update code (custom)
    always @*
    case (address)
        4'h0: data = 24'h4ea4a9;
      4'h1: data = 24'h22bbed;
      4'h2: data = 24'h2602c9;
      4'h3: data = 24'h299d88;
      4'h4: data = 24'h2de00d;
      4'h5: data = 24'h322292;
      4'h6: data = 24'h36b8fa;
      4'h7: data = 24'h3bf727;
      4'h8: data = 24'h418937;
      4'h9: data = 24'h4816f0;
      4'ha: data = 24'h553261;
      default: data = 24'h0;
    endcase
            
endmodule // top$unit$sender$advances


module top$unit$sender$long_pulse(clock,tick,restart,expired);
    
    // Module arguments
    input wire  clock;
    input wire  tick;
    input wire  restart;
    output reg  expired;
    
    // Constant declarations
    localparam  limit = 24'h249;
    localparam  used_bits = 24'h3ff;
    
    // Stub signals
    reg  [23:0] elapsed$d;
    wire  [23:0] elapsed$q;
    reg  elapsed$clock;
    
    // Sub module instances
    top$unit$sender$long_pulse$elapsed elapsed(
        .d(elapsed$d),
        .q(elapsed$q),
        .clock(elapsed$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        elapsed$clock = clock;
    end
    
    always @(*) begin
        elapsed$d = elapsed$q;
        if (tick) begin
            if (restart) begin
                elapsed$d = 32'h0;
            end
            else if (~expired) begin
                elapsed$d = (elapsed$q + 32'h1) & used_bits;
            end
        end
    end
    
    always @(*) begin
        expired = (elapsed$q & limit) == limit;
    end
    
endmodule // top$unit$sender$long_pulse


module top$unit$sender$long_pulse$elapsed(d,q,clock);
    
    // Module arguments
    input wire  [23:0] d;
    output reg  [23:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 24'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$long_pulse$elapsed


module top$unit$sender$previous(d,q,clock);
    
    // Module arguments
    input wire  [3:0] d;
    output reg  [3:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 4'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$previous


module top$unit$sender$pulse(clock,tick,restart,expired);
    
    // Module arguments
    input wire  clock;
    input wire  tick;
    input wire  restart;
    output reg  expired;
    
    // Constant declarations
    localparam  limit = 24'h21;
    localparam  used_bits = 24'h3f;
    
    // Stub signals
    reg  [23:0] elapsed$d;
    wire  [23:0] elapsed$q;
    reg  elapsed$clock;
    
    // Sub module instances
    top$unit$sender$pulse$elapsed elapsed(
        .d(elapsed$d),
        .q(elapsed$q),
        .clock(elapsed$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        elapsed$clock = clock;
    end
    
    always @(*) begin
        elapsed$d = elapsed$q;
        if (tick) begin
            if (restart) begin
                elapsed$d = 32'h0;
            end
            else if (~expired) begin
                elapsed$d = (elapsed$q + 32'h1) & used_bits;
            end
        end
    end
    
    always @(*) begin
        expired = (elapsed$q & limit) == limit;
    end
    
endmodule // top$unit$sender$pulse


module top$unit$sender$pulse$elapsed(d,q,clock);
    
    // Module arguments
    input wire  [23:0] d;
    output reg  [23:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 24'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$pulse$elapsed


module top$unit$sender$receipt(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$receipt


module top$unit$sender$slot(d,q,clock);
    
    // Module arguments
    input wire  [3:0] d;
    output reg  [3:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 4'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$slot


module top$unit$sender$taken_digits(d,q,clock);
    
    // Module arguments
    input wire  [15:0] d;
    output reg  [15:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 16'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$sender$taken_digits


module top$unit$timebase(clock,step,tick);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    output reg  tick;
    
    // Stub signals
    reg  round$clock;
    reg  round$tick;
    reg  round$restart;
    wire  round$expired;
    
    // Sub module instances
    top$unit$timebase$round round(
        .clock(round$clock),
        .tick(round$tick),
        .restart(round$restart),
        .expired(round$expired)
    );
    
    // Update code (custom)
    always @(*) begin
        round$clock = clock;
    end
    
    always @(*) begin
        round$tick = step;
    end
    
    always @(*) begin
        round$restart = round$expired;
    end
    
    always @(*) begin
        tick = step && round$expired;
    end
    
endmodule // top$unit$timebase


module top$unit$timebase$round(clock,tick,restart,expired);
    
    // Module arguments
    input wire  clock;
    input wire  tick;
    input wire  restart;
    output reg  expired;
    
    // Constant declarations
    localparam  limit = 24'hf;
    localparam  used_bits = 24'hf;
    
    // Stub signals
    reg  [23:0] elapsed$d;
    wire  [23:0] elapsed$q;
    reg  elapsed$clock;
    
    // Sub module instances
    top$unit$timebase$round$elapsed elapsed(
        .d(elapsed$d),
        .q(elapsed$q),
        .clock(elapsed$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        elapsed$clock = clock;
    end
    
    always @(*) begin
        elapsed$d = elapsed$q;
        if (tick) begin
            if (restart) begin
                elapsed$d = 32'h0;
            end
            else if (~expired) begin
                elapsed$d = (elapsed$q + 32'h1) & used_bits;
            end
        end
    end
    
    always @(*) begin
        expired = (elapsed$q & limit) == limit;
    end
    
endmodule // top$unit$timebase$round


module top$unit$timebase$round$elapsed(d,q,clock);
    
    // Module arguments
    input wire  [23:0] d;
    output reg  [23:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 24'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$timebase$round$elapsed


module top$unit$tone(clock,step,advance,lead,wave);
    
    // Module arguments
    input wire  clock;
    input wire  step;
    input wire  [23:0] advance;
    input wire  [2:0] lead;
    output reg  [15:0] wave;
    
    // Stub signals
    reg  quarter$clock;
    reg  [7:0] quarter$address;
    wire  [14:0] quarter$data;
    reg  [23:0] phase$d;
    wire  [23:0] phase$q;
    reg  phase$clock;
    reg  [9:0] place$d;
    wire  [9:0] place$q;
    reg  place$clock;
    reg  sounding$d;
    wire  sounding$q;
    reg  sounding$clock;
    
    // Local signals
    reg  [9:0] next_place;
    
    // Sub module instances
    top$unit$tone$quarter quarter(
        .clock(quarter$clock),
        .address(quarter$address),
        .data(quarter$data)
    );
    top$unit$tone$phase phase(
        .d(phase$d),
        .q(phase$q),
        .clock(phase$clock)
    );
    top$unit$tone$place place(
        .d(place$d),
        .q(place$q),
        .clock(place$clock)
    );
    top$unit$tone$sounding sounding(
        .d(sounding$d),
        .q(sounding$q),
        .clock(sounding$clock)
    );
    
    // Update code (custom)
    always @(*) begin
        phase$clock = clock;
    end
    
    always @(*) begin
        place$clock = clock;
    end
    
    always @(*) begin
        sounding$clock = clock;
    end
    
    always @(*) begin
        phase$d = phase$q;
        if (step) begin
            phase$d = phase$q + advance;
            if (~|advance) begin
                phase$d = 32'h0;
            end
        end
    end
    
    always @(*) begin
        place$d = place$q;
        place$d = next_place;
    end
    
    always @(*) begin
        sounding$d = sounding$q;
        if (step) begin
            sounding$d = |advance;
        end
    end
    
    always @(*) begin
        quarter$clock = clock;
    end
    
    always @(*) begin
        next_place = place$q;
        if (step) begin
            next_place = phase$q[(32'he)+:(10)] + (((lead) & 10'h3ff) << 32'h7);
        end
    end
    
    always @(*) begin
        quarter$address = next_place[(32'h0)+:(8)];
        if (next_place[32'h8]) begin
            quarter$address = ~next_place[(32'h0)+:(8)];
        end
    end
    
    always @(*) begin
        wave = ((quarter$data) & 16'hffff);
        if (~sounding$q) begin
            wave = 32'h0;
        end
        else if (place$q[32'h9]) begin
            wave = ~((quarter$data) & 16'hffff) + 32'h1;
        end
    end
    
endmodule // top$unit$tone


module top$unit$tone$phase(d,q,clock);
    
    // Module arguments
    input wire  [23:0] d;
    output reg  [23:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 24'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$tone$phase


module top$unit$tone$place(d,q,clock);
    
    // Module arguments
    input wire  [9:0] d;
    output reg  [9:0] q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 10'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$tone$place


module top$unit$tone$quarter(clock,address,data);
    
    // Module arguments
    input wire  clock;
    input wire  [7:0] address;
    output reg  [14:0] data;
    
    // Update code (custom)
    (* rom_style = "block" *) reg [14:0] words [0:255];
    initial begin
        words[0] = 15'h32;
        words[1] = 15'h97;
        words[2] = 15'hfb;
        words[3] = 15'h160;
        words[4] = 15'h1c4;
        words[5] = 15'h229;
        words[6] = 15'h28d;
        words[7] = 15'h2f2;
        words[8] = 15'h356;
        words[9] = 15'h3ba;
        words[10] = 15'h41f;
        words[11] = 15'h483;
        words[12] = 15'h4e7;
        words[13] = 15'h54c;
        words[14] = 15'h5b0;
        words[15] = 15'h614;
        words[16] = 15'h678;
        words[17] = 15'h6dc;
        words[18] = 15'h740;
        words[19] = 15'h7a4;
        words[20] = 15'h807;
        words[21] = 15'h86b;
        words[22] = 15'h8cf;
        words[23] = 15'h932;
        words[24] = 15'h996;
        words[25] = 15'h9f9;
        words[26] = 15'ha5c;
        words[27] = 15'habf;
        words[28] = 15'hb22;
        words[29] = 15'hb85;
        words[30] = 15'hbe8;
        words[31] = 15'hc4b;
        words[32] = 15'hcae;
        words[33] = 15'hd10;
        words[34] = 15'hd72;
        words[35] = 15'hdd5;
        words[36] = 15'he37;
        words[37] = 15'he99;
        words[38] = 15'hefa;
        words[39] = 15'hf5c;
        words[40] = 15'hfbe;
        words[41] = 15'h101f;
        words[42] = 15'h1080;
        words[43] = 15'h10e1;
        words[44] = 15'h1142;
        words[45] = 15'h11a3;
        words[46] = 15'h1203;
        words[47] = 15'h1264;
        words[48] = 15'h12c4;
        words[49] = 15'h1324;
        words[50] = 15'h1384;
        words[51] = 15'h13e3;
        words[52] = 15'h1443;
        words[53] = 15'h14a2;
        words[54] = 15'h1501;
        words[55] = 15'h1560;
        words[56] = 15'h15bf;
        words[57] = 15'h161d;
        words[58] = 15'h167b;
        words[59] = 15'h16d9;
        words[60] = 15'h1737;
        words[61] = 15'h1795;
        words[62] = 15'h17f2;
        words[63] = 15'h184f;
        words[64] = 15'h18ac;
        words[65] = 15'h1909;
        words[66] = 15'h1965;
        words[67] = 15'h19c1;
        words[68] = 15'h1a1d;
        words[69] = 15'h1a79;
        words[70] = 15'h1ad4;
        words[71] = 15'h1b2f;
        words[72] = 15'h1b8a;
        words[73] = 15'h1be5;
        words[74] = 15'h1c3f;
        words[75] = 15'h1c99;
        words[76] = 15'h1cf3;
        words[77] = 15'h1d4d;
        words[78] = 15'h1da6;
        words[79] = 15'h1dff;
        words[80] = 15'h1e57;
        words[81] = 15'h1eb0;
        words[82] = 15'h1f08;
        words[83] = 15'h1f60;
        words[84] = 15'h1fb7;
        words[85] = 15'h200e;
        words[86] = 15'h2065;
        words[87] = 15'h20bc;
        words[88] = 15'h2112;
        words[89] = 15'h2168;
        words[90] = 15'h21bd;
        words[91] = 15'h2213;
        words[92] = 15'h2268;
        words[93] = 15'h22bc;
        words[94] = 15'h2310;
        words[95] = 15'h2364;
        words[96] = 15'h23b8;
        words[97] = 15'h240b;
        words[98] = 15'h245e;
        words[99] = 15'h24b1;
        words[100] = 15'h2503;
        words[101] = 15'h2555;
        words[102] = 15'h25a6;
        words[103] = 15'h25f7;
        words[104] = 15'h2648;
        words[105] = 15'h2698;
        words[106] = 15'h26e8;
        words[107] = 15'h2738;
        words[108] = 15'h2787;
        words[109] = 15'h27d6;
        words[110] = 15'h2825;
        words[111] = 15'h2873;
        words[112] = 15'h28c0;
        words[113] = 15'h290e;
        words[114] = 15'h295b;
        words[115] = 15'h29a7;
        words[116] = 15'h29f3;
        words[117] = 15'h2a3f;
        words[118] = 15'h2a8a;
        words[119] = 15'h2ad5;
        words[120] = 15'h2b20;
        words[121] = 15'h2b6a;
        words[122] = 15'h2bb3;
        words[123] = 15'h2bfd;
        words[124] = 15'h2c45;
        words[125] = 15'h2c8e;
        words[126] = 15'h2cd6;
        words[127] = 15'h2d1d;
        words[128] = 15'h2d64;
        words[129] = 15'h2dab;
        words[130] = 15'h2df1;
        words[131] = 15'h2e37;
        words[132] = 15'h2e7c;
        words[133] = 15'h2ec1;
        words[134] = 15'h2f06;
        words[135] = 15'h2f4a;
        words[136] = 15'h2f8d;
        words[137] = 15'h2fd0;
        words[138] = 15'h3013;
        words[139] = 15'h3055;
        words[140] = 15'h3097;
        words[141] = 15'h30d8;
        words[142] = 15'h3118;
        words[143] = 15'h3159;
        words[144] = 15'h3198;
        words[145] = 15'h31d8;
        words[146] = 15'h3217;
        words[147] = 15'h3255;
        words[148] = 15'h3293;
        words[149] = 15'h32d0;
        words[150] = 15'h330d;
        words[151] = 15'h3349;
        words[152] = 15'h3385;
        words[153] = 15'h33c1;
        words[154] = 15'h33fc;
        words[155] = 15'h3436;
        words[156] = 15'h3470;
        words[157] = 15'h34a9;
        words[158] = 15'h34e2;
        words[159] = 15'h351a;
        words[160] = 15'h3552;
        words[161] = 15'h358a;
        words[162] = 15'h35c0;
        words[163] = 15'h35f7;
        words[164] = 15'h362c;
        words[165] = 15'h3662;
        words[166] = 15'h3696;
        words[167] = 15'h36cb;
        words[168] = 15'h36fe;
        words[169] = 15'h3732;
        words[170] = 15'h3764;
        words[171] = 15'h3796;
        words[172] = 15'h37c8;
        words[173] = 15'h37f9;
        words[174] = 15'h3829;
        words[175] = 15'h3859;
        words[176] = 15'h3889;
        words[177] = 15'h38b7;
        words[178] = 15'h38e6;
        words[179] = 15'h3913;
        words[180] = 15'h3941;
        words[181] = 15'h396d;
        words[182] = 15'h3999;
        words[183] = 15'h39c5;
        words[184] = 15'h39f0;
        words[185] = 15'h3a1a;
        words[186] = 15'h3a44;
        words[187] = 15'h3a6e;
        words[188] = 15'h3a96;
        words[189] = 15'h3abe;
        words[190] = 15'h3ae6;
        words[191] = 15'h3b0d;
        words[192] = 15'h3b34;
        words[193] = 15'h3b59;
        words[194] = 15'h3b7f;
        words[195] = 15'h3ba4;
        words[196] = 15'h3bc8;
        words[197] = 15'h3beb;
        words[198] = 15'h3c0e;
        words[199] = 15'h3c31;
        words[200] = 15'h3c53;
        words[201] = 15'h3c74;
        words[202] = 15'h3c95;
        words[203] = 15'h3cb5;
        words[204] = 15'h3cd4;
        words[205] = 15'h3cf3;
        words[206] = 15'h3d12;
        words[207] = 15'h3d2f;
        words[208] = 15'h3d4d;
        words[209] = 15'h3d69;
        words[210] = 15'h3d85;
        words[211] = 15'h3da1;
        words[212] = 15'h3dbb;
        words[213] = 15'h3dd6;
        words[214] = 15'h3def;
        words[215] = 15'h3e08;
        words[216] = 15'h3e21;
        words[217] = 15'h3e38;
        words[218] = 15'h3e50;
        words[219] = 15'h3e66;
        words[220] = 15'h3e7c;
        words[221] = 15'h3e92;
        words[222] = 15'h3ea7;
        words[223] = 15'h3ebb;
        words[224] = 15'h3ece;
        words[225] = 15'h3ee1;
        words[226] = 15'h3ef4;
        words[227] = 15'h3f06;
        words[228] = 15'h3f17;
        words[229] = 15'h3f27;
        words[230] = 15'h3f37;
        words[231] = 15'h3f47;
        words[232] = 15'h3f55;
        words[233] = 15'h3f64;
        words[234] = 15'h3f71;
        words[235] = 15'h3f7e;
        words[236] = 15'h3f8a;
        words[237] = 15'h3f96;
        words[238] = 15'h3fa1;
        words[239] = 15'h3fac;
        words[240] = 15'h3fb5;
        words[241] = 15'h3fbf;
        words[242] = 15'h3fc7;
        words[243] = 15'h3fcf;
        words[244] = 15'h3fd7;
        words[245] = 15'h3fde;
        words[246] = 15'h3fe4;
        words[247] = 15'h3fe9;
        words[248] = 15'h3fee;
        words[249] = 15'h3ff2;
        words[250] = 15'h3ff6;
        words[251] = 15'h3ff9;
        words[252] = 15'h3ffc;
        words[253] = 15'h3ffe;
        words[254] = 15'h3fff;
        words[255] = 15'h3fff;
    end
    always @(posedge clock) data <= words[address[7:0]];
endmodule // top$unit$tone$quarter


module top$unit$tone$sounding(d,q,clock);
    
    // Module arguments
    input wire  d;
    output reg  q;
    input wire  clock;
    
    // Update code (custom)
    initial begin
       q = 1'h0;
    end
    
    always @(posedge clock) begin
       q <= d;
    end
          
endmodule // top$unit$tone$sounding
