//! From an event to the line that a unit prints, and back.

use super::{PageName, Report};
use crate::{Lines, Template};

impl Report {
    /// Fills in the first of `lines` that fits this event. A suppressed leading zero becomes a NUL, since it
    /// takes a step to print and shows nothing.
    pub fn line(&self, lines: Lines) -> Option<String> {
        lines.0.iter().find_map(|template| self.filled(template))
    }

    fn filled(&self, template: &Template) -> Option<String> {
        let (own, words) = self.written();
        let places = Vec::from_iter(template.text.split(' '));
        let (kind, places) = places.split_first()?;
        let fits = own.contains(template) && places.len() == words.len();
        let filled = (places.iter().zip(words))
            .map(|(places, word)| Some(format!(" {}", word.at(places, template.symbols)?)));
        Some(format!(
            "{kind}{}",
            fits.then(|| filled.collect::<Option<String>>())??
        ))
    }

    /// Parses a line that matches one of `lines`. `plan` is the name of the unit's five-tone plan, or empty
    /// if that is not known.
    pub fn parse(line: &str, plan: &'static str, lines: Lines) -> Option<Self> {
        let line = line.trim_end_matches(['\r', '\n']);
        lines.0.iter().find_map(|template| {
            let rest = line.split(' ').skip(1).peekable();
            let report = Self::read(template, &mut Words { rest, plan })?;
            (report.filled(template)?.replace('\0', "") == line).then_some(report)
        })
    }
}

#[derive(Clone)]
pub(super) enum Word {
    Number(f64),
    Text(String),
}

impl Word {
    /// Formats the word for `places`, which is one word of a template. Gives `None` if it does not fit.
    fn at(self, places: &str, symbols: &str) -> Option<String> {
        let text = match self {
            Self::Text(text) => text,
            Self::Number(value) => {
                let decimals = places.split_once('.').map_or(0, |parts| parts.1.len());
                let scale = 10_f64.powi(decimals as i32);
                format!(
                    "{:\0>1$.2$}",
                    (value * scale).round() / scale,
                    places.len(),
                    decimals
                )
            }
        };
        let is_symbol = |mark: char| mark == '\0' || symbols.contains(mark);
        let suits = |(place, mark): (char, char)| {
            if place == '#' {
                is_symbol(mark)
            } else {
                place == mark
            }
        };
        let fits = match places {
            "*" => text.chars().all(|mark| mark == ',' || is_symbol(mark)),
            _ => text.len() == places.len() && places.chars().zip(text.chars()).all(suits),
        };
        fits.then_some(text)
    }
}

/// The words of a line that are still to be read.
pub(super) struct Words<'a> {
    rest: std::iter::Peekable<std::iter::Skip<std::str::Split<'a, char>>>,
    plan: &'static str,
}

/// The type of an event's field.
pub(super) trait Field: Sized {
    fn read(words: &mut Words<'_>) -> Option<Self>;
    fn words(&self) -> Vec<Word>;
}

macro_rules! fields {
    ($([$($generics:tt)*] $type:ty: $words:ident => $read:expr, $value:ident => $written:expr;)*) => {$(
        impl<$($generics)*> Field for $type {
            fn read($words: &mut Words<'_>) -> Option<Self> { $read }
            fn words(&self) -> Vec<Word> { let $value = self; $written }
        }
    )*};
}

fields! {
    [] f64: words => words.rest.next()?.parse().ok(), value => vec![Word::Number(*value)];
    [] u32: words => words.rest.next()?.parse().ok(), value => f64::from(*value).words();
    [] u8: words => words.rest.next()?.parse().ok(), value => f64::from(*value).words();
    [] String: words => words.rest.next_if(|word| !word.starts_with(PageName::PREFIX)).map(String::from),
        text => vec![Word::Text(text.clone())];
    [] PageName: words => Some(Self(words.rest.next()?.strip_prefix(Self::PREFIX).filter(|name| Self::is_valid(name))?.to_owned())),
        name => format!("{}{}", Self::PREFIX, name.0).words();
    [] Vec<String>: words => Some(words.rest.next()?.split_terminator(',').map(String::from).collect()),
        list => list.join(",").words();
    [T: Field] Option<T>: words => Some(T::read(words)), value => value.iter().flat_map(T::words).collect();
    // The plan is not printed.
    [] &'static str: words => Some(words.plan), _plan => Vec::new();
    // Reeds have two letters each. SELCAL's have one, and are printed only as its code.
    [] [String; 4]: words => match *words.rest.peek()?.as_bytes() {
        [a, b, b'-', c, d] => Some([a, b, c, d].map(|letter| char::from(letter).into())),
        _ => Vec::from_iter(words.rest.by_ref().map(String::from)).try_into().ok(),
    }, reeds => reeds.iter().filter(|reed| reed.len() > 1).flat_map(String::words).collect();
}
