use rust_hdl::prelude::*;
use tonegate_spec::Lines;
use tonegate_spec::units::msr2000::Msr2000;
use tonegate_spec::units::msr2000::modules::{Action, TONES_HZ};

use super::GuardToneDecoderOut;
use crate::blocks::KeypadOut;
use crate::blocks::{Const, Table, constant, table};
use crate::wiring::Card;

/// The function modules and the DC transfer module: what each tone and current does in this
/// shelf. Combinational.
#[derive(LogicBlock, Card, Default)]
#[bundle(guard: GuardToneDecoderOut { function_tone, tone_keyed })]
#[bundle(current: KeypadOut { down, key })]
pub(crate) struct CommandTable {
    pub step: Signal<In, Bit>,
    pub function_tone: Signal<In, Bits<4>>,
    pub tone_keyed: Signal<In, Bit>,
    /// A line current flows, and `key` says which. A `Keypad` debounces them.
    pub down: Signal<In, Bit>,
    pub key: Signal<In, Bits<4>>,
    pub local_ptt_closed: Signal<In, Bit>,
    /// One bit for each [`Action`].
    pub actions: Signal<Out, Bits<22>>,
    /// With `step`: a module takes the function tone, whose frequency is in `fields`.
    pub print: Signal<Out, Bit>,
    pub fields: Signal<Out, Bits<56>>,
    tones: Table<22, 4>,
    currents: Table<22, 4>,
    names: Table<16, 4>,
    relays_guard_tone: Const<1>,
    by_current: Signal<Local, Bits<22>>,
}

impl CommandTable {
    pub fn new(unit: &Msr2000) -> Self {
        let word = |actions: &Vec<Action>| Action::word(actions);
        Self {
            tones: table([0].into_iter().chain(unit.tone_actions.iter().map(word))),
            currents: table(unit.current_actions.iter().map(word)),
            names: table(
                [0].into_iter()
                    .chain(TONES_HZ.map(|hz| Lines::packed(&Lines::digits(hz, 4)))),
            ),
            relays_guard_tone: constant(unit.relays_guard_tone),
            ..Self::default()
        }
    }
}

impl Logic for CommandTable {
    #[hdl_gen]
    fn update(&mut self) {
        self.tones.address.next = self.function_tone.val();
        self.names.address.next = self.function_tone.val();
        self.print.next = self.step.val() && self.tones.data.val().any();
        self.fields.next = bit_cast::<56, 16>(self.names.data.val()) << 40;

        self.currents.address.next = self.key.val();
        self.by_current.next = 0.into();
        if self.down.val() {
            self.by_current.next = self.currents.data.val();
        }
        self.actions.next = self.tones.data.val() | self.by_current.val();
        if self.local_ptt_closed.val()
            || (self.tone_keyed.val() && self.relays_guard_tone.val().any())
        {
            self.actions.next = self.tones.data.val() | self.by_current.val() | 1;
        }
    }
}
