//! Eight conditioners as the lanes of one vector, which is as fast as one of them alone.

use multiversion::multiversion;
use tonegate_spec::{Bank, Section};

use super::Loudness;
use crate::Input;

pub(super) const LANES: usize = 8;
type Lanes = [i32; LANES];

/// What each lane's [`Conditioner`](super::Conditioner) gives in one step.
#[derive(Clone, Copy, Default)]
pub(super) struct Levelled {
    pub samples: Lanes,
    /// The loudness flags `uneven`, `hushed` and `surging`, from bit 0 up.
    verdicts: Lanes,
}

impl Levelled {
    /// The loudness flags that a sequence receiver reads.
    pub fn loudness(&self, lane: usize) -> Loudness {
        let [uneven, hushed, surging] = [1, 2, 4].map(|bit| self.verdicts[lane] & bit != 0);
        Loudness {
            uneven,
            hushed,
            surging,
            ..Loudness::default()
        }
    }
}

/// The conditioners of sequence receivers: a high-pass, a whitener and the fastest leveller.
#[derive(Clone, Copy, Default)]
pub(super) struct SideBySide {
    taps: [Lanes; 5],
    inputs: [i32; 2],
    outputs: [Lanes; 2],
    remainder: Lanes,
    tilt: Lanes,
    most_tilt: Lanes,
    fast_sum: Lanes,
    slow_sum: Lanes,
}

impl SideBySide {
    /// Whether a bank has a sequence receiver's conditioner, and so can be a lane.
    pub fn takes(bank: &Bank) -> bool {
        (bank.filter.len(), bank.decimation) == (1, 1)
            && bank.most_tilt_eighths > 0
            && bank.leveller_bits == Bank::FASTEST_LEVELLER_BITS
    }

    /// Whether two such banks level the audio alike.
    pub fn is_shared(one: &Bank, other: &Bank) -> bool {
        one.most_tilt_eighths == other.most_tilt_eighths && one.filter == other.filter
    }

    /// A lane for each bank.
    pub fn new(banks: &[&Bank]) -> Self {
        let mut lanes = Self::default();
        for (lane, bank) in banks.iter().enumerate() {
            assert!(Self::takes(bank), "the bank is not a sequence receiver's");
            for (taps, tap) in lanes.taps.iter_mut().zip(bank.filter[0].taps) {
                taps[lane] = tap;
            }
            lanes.most_tilt[lane] =
                ((i32::from(bank.most_tilt_eighths) + 1) << Bank::TILT_FRACTION_BITS) - 1;
        }
        lanes
    }

    /// Takes the next steps, and replaces `levelled` with what they give.
    pub fn run(&mut self, inputs: &[Input], levelled: &mut Vec<Levelled>) {
        levelled.resize(inputs.len(), Levelled::default());
        run(self, inputs, levelled);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn run(state: &mut SideBySide, inputs: &[Input], levelled: &mut [Levelled]) {
    for (input, levelled) in inputs.iter().zip(levelled) {
        let [x1, x2] = state.inputs;
        let x = i32::from(input.audio[0] >> Bank::HEADROOM_BITS);
        state.inputs = [x, x1];
        for lane in 0..LANES {
            let last = state.outputs[0][lane];
            let filtered = filter(state, lane, [x, x1, x2]);
            let white = whiten(state, lane, filtered, last);
            (levelled.samples[lane], levelled.verdicts[lane]) = level(state, lane, white);
        }
    }
}

/// The audio's headroom keeps a high-pass's sum within 32 bits, though its parts may wrap.
#[inline(always)]
fn filter(state: &mut SideBySide, lane: usize, [x, x1, x2]: [i32; 3]) -> i32 {
    let [y1, y2] = [state.outputs[0][lane], state.outputs[1][lane]];
    let mut sum = state.remainder[lane];
    for (taps, value) in state.taps.iter().zip([x, x1, x2, y1, y2]) {
        sum = sum.wrapping_add(taps[lane].wrapping_mul(value));
    }
    let y = (sum >> Section::FRACTION_BITS).clamp(i16::MIN.into(), i16::MAX.into());
    state.remainder[lane] = sum & ((1 << Section::FRACTION_BITS) - 1);
    (state.outputs[0][lane], state.outputs[1][lane]) = (y, y1);
    y
}

#[inline(always)]
fn whiten(state: &mut SideBySide, lane: usize, sample: i32, last: i32) -> i32 {
    let tilt = state.tilt[lane];
    let white = (8 * sample - (tilt >> Bank::TILT_FRACTION_BITS) * last) >> 4;
    let nudge = (white ^ last) >> 31 | 1;
    state.tilt[lane] = (tilt + nudge).max(0).min(state.most_tilt[lane]);
    white
}

/// The levelled sample, and the loudness flags.
#[inline(always)]
fn level(state: &mut SideBySide, lane: usize, sample: i32) -> (i32, i32) {
    const FAST_BITS: u32 = Bank::FASTEST_LEVELLER_BITS;
    const SLOW_BITS: u32 = FAST_BITS + Bank::MEMORY_BITS;
    const QUIETEST: i32 = (32 * Bank::QUIETEST_MEAN as i32) >> Bank::HEADROOM_BITS;
    let sign = sample >> 31;
    let magnitude = sample ^ sign;
    state.fast_sum[lane] += magnitude - (state.fast_sum[lane] >> FAST_BITS);
    state.slow_sum[lane] += magnitude - (state.slow_sum[lane] >> SLOW_BITS);
    let fast = state.fast_sum[lane] >> (FAST_BITS - 5);
    let slow = state.slow_sum[lane] >> (SLOW_BITS - 5);
    let mean = fast.max(slow >> Bank::ECHO_BITS).max(QUIETEST);

    // No vector instruction divides integers, so this is long division. With seven quotient bits it also
    // saturates at 127.
    let (mut rest, mut quotient) = (magnitude * 32 * Bank::LEVELLED_MEAN as i32, 0);
    for bit in (0..7).rev() {
        let fits = -i32::from(rest >= mean << bit);
        rest -= (mean << bit) & fits;
        quotient |= (1 << bit) & fits;
    }
    let (low, high) = (fast.min(slow), fast.max(slow));
    let uneven = high > low + (low >> Bank::SWING_MARGIN_BITS);
    let hushed = slow >> Bank::ECHO_BITS > fast;
    let surging = fast >> 1 > slow + (slow >> Bank::SWING_MARGIN_BITS);
    let verdicts = i32::from(uneven) | i32::from(hushed) << 1 | i32::from(surging) << 2;
    ((quotient ^ sign) - sign, verdicts)
}

#[cfg(test)]
mod tests {
    use tonegate_spec::{Design, Plan, Unit};

    use super::*;
    use crate::bank::Conditioner;

    #[test]
    fn each_lane_gives_what_its_conditioner_does_from_faint_audio_to_overdriven() {
        let bank = |plan: &str| match Unit::load("selcall", &[format!("plan={plan}")])
            .unwrap()
            .design
        {
            Design::Selcall(monitor) => monitor.finder.trellis.bank,
            _ => unreachable!(),
        };
        let sweep = (0..200_000).map(|step| {
            let (time, gain) = (f64::from(step % 5000), 1.4_f64.powi(step / 5000));
            let audio = [(gain * (time * time / 3000.0).sin()) as i16; 2];
            Input {
                audio,
                terminals: 0,
            }
        });
        let (inputs, mut levelled) = (Vec::from_iter(sweep), Vec::new());
        for banks in Vec::from_iter(Plan::names().map(bank)).chunks(LANES) {
            SideBySide::new(&Vec::from_iter(banks)).run(&inputs, &mut levelled);
            for (lane, bank) in banks.iter().enumerate() {
                let mut alone = Conditioner::new(bank);
                for (input, together) in inputs.iter().zip(&levelled) {
                    assert_eq!(
                        alone.run(input.audio[0]),
                        Some(together.samples[lane] as i16)
                    );
                    let [own, shared] = [alone.loudness(), together.loudness(lane)]
                        .map(|loudness| [loudness.uneven, loudness.hushed, loudness.surging]);
                    assert_eq!(own, shared);
                }
                assert!(levelled.iter().any(|step| step.samples[lane] == -127));
            }
        }
    }
}
