//! The function modules' latches, which tones and currents work alike.

use tonegate_spec::units::msr2000::Msr2000;
use tonegate_spec::units::msr2000::modules::Action;

#[derive(Default)]
pub(super) struct FunctionLatches {
    wild_card_pairs: bool,
    pub line_ptt: bool,
    /// The channel that the line has asked for.
    pub channel: Option<u8>,
    pub paging: bool,
    pub receive: u8,
    /// One bit for each output.
    pub wild_card: u8,
    pub r2_mute: bool,
    pub repeater_on: bool,
    pub squelch_min: bool,
    pub pl_off: bool,
    pub monitoring: bool,
}

impl FunctionLatches {
    pub fn new(unit: &Msr2000) -> Self {
        Self {
            wild_card_pairs: unit.wild_card_pairs,
            repeater_on: unit.starts_set_up,
            ..Self::default()
        }
    }

    /// If `actions` conflict, the lowest channel wins, and on wins over off.
    pub fn tick(&mut self, actions: &[Action], tone_keyed: bool, new_command: bool) {
        let lowest =
            |action: fn(u8) -> Action| (0..4).find(|&number| actions.contains(&action(number)));
        let switch = |latch: &mut bool, action: fn(bool) -> Action| {
            *latch =
                actions.contains(&action(true)) || (*latch && !actions.contains(&action(false)));
        };

        let channel = lowest(Action::Transmit);
        self.line_ptt = tone_keyed || channel.is_some();
        if channel.is_some() || new_command || !tone_keyed {
            (self.channel, self.paging) = (channel, actions.contains(&Action::Page));
        }
        let restores_pl = channel.is_some() || actions.contains(&Action::PlOff(false));
        self.monitoring = actions.contains(&Action::PlDisable) || (self.monitoring && !restores_pl);
        self.receive = lowest(Action::Receive).unwrap_or(self.receive);
        switch(&mut self.r2_mute, Action::MuteR2);
        switch(&mut self.repeater_on, Action::Repeater);
        switch(&mut self.squelch_min, Action::MinimumSquelch);
        switch(&mut self.pl_off, Action::PlOff);

        if let Some(output) = lowest(Action::WildCard) {
            let partner = u8::from(self.wild_card_pairs) << (output ^ 1);
            self.wild_card = self.wild_card & !partner | 1 << output;
        } else if new_command && !self.wild_card_pairs {
            self.wild_card = 0;
        }
    }
}
