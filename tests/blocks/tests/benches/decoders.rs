use tonegate_block_benches::{comparator, decimal_decoder};

#[test]
fn the_decimal_decoder_raises_one_line_for_a_digit_and_none_above() {
    let mut bench = decimal_decoder();
    for value in 0..16_u8 {
        let expected = if value < 10 { 1 << value } else { 0 };
        assert_eq!(bench.set("value", value).get("lines"), expected);
    }
}

#[test]
fn the_comparator_is_right_for_every_pair() {
    let mut bench = comparator();
    for pair in 0..=255_u8 {
        let (left, right) = (pair >> 4, pair & 15);
        assert_eq!(
            bench.set("left", left).set("right", right).is("equal"),
            left == right
        );
    }
}
