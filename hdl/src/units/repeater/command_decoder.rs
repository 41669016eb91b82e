use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::dtmf::Dtmf;
use tonegate_spec::units::repeater::{KEY_GAP_MS, PASSCODE_KEYS, Repeater, timebase};

use crate::blocks::{Const, Timer, constant};
use crate::wiring::Card;

/// Switches repeating off on the passcode and `0#`, and on again on the passcode and `1#`. It powers up on.
///
/// A step is a tick, and takes one cycle. The outputs hold until the next step.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct CommandDecoder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`: `key` has just gone down.
    pub pressed: Signal<In, Bit>,
    pub key: Signal<In, Bits<4>>,
    /// Four bits for each key, with the last lowest. A key of 0 is not compared, and with none there are no commands.
    pub passcode: Signal<In, Bits<32>>,
    pub enabled: Signal<Out, Bit>,
    /// The last step ended a command.
    pub commanded: Signal<Out, Bit>,
    hash: Const<4>,
    off_key: Const<4>,
    on_key: Const<4>,
    /// The last key and the eight before it. Each is stored XOR `hash`, so that a cleared place matches no key.
    last: DFF<Bits<4>>,
    earlier: DFF<Bits<32>>,
    gap: Timer,
    disabled: DFF<Bit>,
    obeyed: DFF<Bit>,
    wrong: Signal<Local, Bits<32>>,
    is_authorised: Signal<Local, Bit>,
}

impl CommandDecoder {
    pub fn new() -> Self {
        const { assert!(PASSCODE_KEYS == 8, "`earlier` is sized for it") };
        Self {
            hash: constant(Dtmf::KEYS.find('#').unwrap_or_default()),
            off_key: constant(Repeater::stored_key('0')),
            on_key: constant(Repeater::stored_key('1')),
            gap: Timer::new(timebase().ticked(), KEY_GAP_MS),
            ..Self::default()
        }
    }
}

impl Logic for CommandDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last, earlier, disabled, obeyed);
        clock!(self, clock, gap);
        self.gap.tick.next = self.step.val();
        self.gap.restart.next = self.pressed.val();

        self.wrong.next = self.earlier.q.val() ^ self.passcode.val();
        self.is_authorised.next = self.passcode.val().get_bits::<4>(0).any();
        for place in 0..8 {
            if self.passcode.val().get_bits::<4>(4 * place).any()
                && self.wrong.val().get_bits::<4>(4 * place).any()
            {
                self.is_authorised.next = false;
            }
        }

        if self.step.val() {
            self.obeyed.d.next = false;
            if self.pressed.val() && self.key.val() != self.hash.val() {
                self.last.d.next = self.key.val() ^ self.hash.val();
                self.earlier.d.next =
                    (self.earlier.q.val() << 4) | bit_cast::<32, 4>(self.last.q.val());
            } else if self.pressed.val() || self.gap.expired.val() {
                self.last.d.next = 0.into();
                self.earlier.d.next = 0.into();
            }
            if self.pressed.val()
                && self.key.val() == self.hash.val()
                && self.is_authorised.val()
                && (self.last.q.val() == self.off_key.val()
                    || self.last.q.val() == self.on_key.val())
            {
                self.obeyed.d.next = true;
                self.disabled.d.next = self.last.q.val() == self.off_key.val();
            }
        }
        self.enabled.next = !self.disabled.q.val();
        self.commanded.next = self.obeyed.q.val();
    }
}
