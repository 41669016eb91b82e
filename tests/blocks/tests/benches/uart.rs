use tonegate_block_benches::uart_tx;

#[test]
fn every_character_goes_out_as_8n1_at_115200_baud() {
    let mut bench = uart_tx();
    assert!(
        bench.is("serial") && bench.pulse("send").is("serial"),
        "0 is not sent"
    );
    for character in 1..128_u8 {
        bench.set("text", character).pulse("send").set("text", 0_u8);
        let frame = (0..10).fold(0, |frame, bit| {
            let level = bench.cycles(52).get("serial");
            bench.cycles(52);
            frame | level << bit
        });
        assert_eq!(frame, 0x200 | u64::from(character) << 1);
    }
}
