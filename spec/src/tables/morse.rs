//! International Morse code. Its lengths are in units, each as long as a dot.

/// The code as a binary tree: the root is node 1, a dot leads from node n to 2n, and a dash to 2n + 1.
/// `_` marks a node with no character.
const TREE: &str = "__ETIANMSURWDKGOHVF_L_PJBXCYZQ__54_3___2__+____16=/___(_7___8_90\
                    ____________?________.____@______-_________________,____:_______";
/// The length of a unit at one word a minute. The standard word, PARIS, has 50 units.
pub const UNIT_MS_AT_1_WPM: f64 = 1200.0;

/// The character at a node of the tree. The node's bits, below its leading 1, are 0 for a dot and 1 for a dash.
pub fn character(node: usize) -> Option<char> {
    TREE.chars().nth(node).filter(|&mark| mark != '_')
}

/// The length of each mark of `text`, with that of the gap after it. The error is the first character that
/// the code does not have.
pub fn marks_and_gaps(text: &str) -> Result<Vec<[u32; 2]>, char> {
    let mut elements: Vec<[u32; 2]> = Vec::new();
    for word in text.split_whitespace() {
        for (place, letter) in word.char_indices() {
            let is_it = |&node: &usize| character(node) == Some(letter.to_ascii_uppercase());
            let node = (0..TREE.len()).find(is_it).ok_or(letter)?;
            let last_gap = if place + 1 == word.len() { 7 } else { 3 };
            elements.extend((0..node.ilog2()).rev().map(|bit| {
                let mark = if node >> bit & 1 == 1 { 3 } else { 1 };
                [mark, if bit == 0 { last_gap } else { 1 }]
            }));
        }
    }
    Ok(elements)
}
