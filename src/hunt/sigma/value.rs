//! What a field's modifiers make of one value.

use std::cmp::Ordering;
use std::net::IpAddr;

use ipnet::IpNet;
use rsigma_parser::{FieldSpec, Modifier, SigmaString, SigmaValue, SpecialChar, StringPart};

use crate::query::Test;
use crate::text::fold;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Whole,
    Part { open_start: bool, open_end: bool },
    Regex,
    Network,
    Order { side: Ordering, or_equal: bool },
    Exists,
    Reference,
}

const CONTAINS: Comparison = Comparison::Part { open_start: true, open_end: true };

pub(super) struct Modifiers {
    pub comparison: Comparison,
    pub all: bool,
    cased: bool,
    regex_flags: String,
}

impl Modifiers {
    pub fn read(field: &FieldSpec) -> Result<Self, String> {
        let (mut comparisons, mut regex_flags) = (Vec::new(), String::new());
        let part = |open_start, open_end| Comparison::Part { open_start, open_end };
        let order = |side, or_equal| Comparison::Order { side, or_equal };
        for modifier in &field.modifiers {
            match modifier {
                Modifier::All | Modifier::Cased => {}
                Modifier::IgnoreCase => regex_flags.push('i'),
                Modifier::Multiline => regex_flags.push('m'),
                Modifier::DotAll => regex_flags.push('s'),
                Modifier::Contains => comparisons.push(CONTAINS),
                Modifier::StartsWith => comparisons.push(part(false, true)),
                Modifier::EndsWith => comparisons.push(part(true, false)),
                Modifier::Re => comparisons.push(Comparison::Regex),
                Modifier::Cidr => comparisons.push(Comparison::Network),
                Modifier::Exists => comparisons.push(Comparison::Exists),
                Modifier::FieldRef => comparisons.push(Comparison::Reference),
                Modifier::Gt => comparisons.push(order(Ordering::Greater, false)),
                Modifier::Gte => comparisons.push(order(Ordering::Greater, true)),
                Modifier::Lt => comparisons.push(order(Ordering::Less, false)),
                Modifier::Lte => comparisons.push(order(Ordering::Less, true)),
                other => return Err(format!("the modifier `{}` is not supported", name(*other))),
            }
        }
        let clash = || {
            let names: Vec<_> = field.modifiers.iter().copied().map(name).collect();
            Err(format!("the modifiers `{}` are not supported in this form", names.join("|")))
        };
        let comparison = match comparisons[..] {
            [] if field.is_keyword() => CONTAINS,
            [] => Comparison::Whole,
            [only] => only,
            _ => return clash(),
        };
        let cased = field.has_modifier(Modifier::Cased);
        let fits = match comparison {
            Comparison::Regex => !(cased && regex_flags.contains('i')),
            Comparison::Whole | Comparison::Part { .. } => regex_flags.is_empty(),
            _ => regex_flags.is_empty() && !cased,
        };
        let all = field.has_modifier(Modifier::All);
        if fits { Ok(Self { comparison, all, cased, regex_flags }) } else { clash() }
    }

    pub fn test(&self, value: &SigmaValue) -> Result<Test, String> {
        let text = value.to_string();
        // The parser hands over a nested map or list as its debug text.
        if ["Mapping {", "Sequence [", "TaggedValue {"].iter().any(|start| text.starts_with(start))
        {
            return Err("a value is itself a map or a list".into());
        }
        let number = |side, or_equal| {
            Test::number(side, or_equal, &text).ok_or_else(|| format!("{text:?} is no number"))
        };
        match (self.comparison, value) {
            (Comparison::Exists, _) => Err("`exists` takes a field, and true or false".into()),
            (Comparison::Reference, _) => Err("`fieldref` takes the names of two fields".into()),
            (_, SigmaValue::Null) => Err("null takes a field, and no modifier".into()),
            (Comparison::Whole, SigmaValue::Float(_)) => number(Ordering::Equal, true),
            (Comparison::Whole, _) => self.pattern(&text, false, false),
            (Comparison::Part { open_start, open_end }, _) => {
                self.pattern(&text, open_start, open_end)
            }
            (Comparison::Regex, _) if self.regex_flags.is_empty() => regex(&text),
            (Comparison::Regex, _) => regex(&format!("(?{}){text}", self.regex_flags)),
            (Comparison::Network, _) => (text.parse::<IpNet>())
                .or_else(|_| text.parse::<IpAddr>().map(IpNet::from))
                .map(Test::Network)
                .map_err(|_| format!("{text:?} is no network")),
            (Comparison::Order { side, or_equal }, _) => number(side, or_equal),
        }
    }

    fn pattern(&self, text: &str, open_start: bool, open_end: bool) -> Result<Test, String> {
        let open =
            |is_open: bool| is_open.then_some(StringPart::Special(SpecialChar::WildcardMulti));
        let mut parts = Vec::from_iter(open(open_start));
        parts.extend(SigmaString::new(text).parts);
        parts.extend(open(open_end));
        let mut pieces = vec![String::new()];
        for part in &parts {
            match (part, pieces.last_mut()) {
                (StringPart::Plain(plain), Some(piece)) if !self.cased => piece.push_str(plain),
                (StringPart::Special(SpecialChar::WildcardMulti), _) => pieces.push(String::new()),
                _ => return self.pattern_as_regex(&parts),
            }
        }
        Ok(match &pieces[..] {
            [whole] => Test::equals(whole),
            _ => Test::Wildcard(pieces.iter().map(|piece| fold(piece).into_owned()).collect()),
        })
    }

    fn pattern_as_regex(&self, parts: &[StringPart]) -> Result<Test, String> {
        let spelled = parts.iter().map(|part| match part {
            StringPart::Plain(plain) => regex::escape(plain),
            StringPart::Special(SpecialChar::WildcardMulti) => ".*".into(),
            StringPart::Special(SpecialChar::WildcardSingle) => ".".into(),
        });
        let flags = if self.cased { "s" } else { "si" };
        regex(&format!("(?{flags})^{}$", spelled.collect::<String>()))
    }
}

fn name(modifier: Modifier) -> String {
    format!("{modifier:?}").to_lowercase()
}

fn regex(pattern: &str) -> Result<Test, String> {
    Test::pattern(pattern).map_err(|error| {
        // The lines before the last only draw the pattern again.
        let error = error.to_string();
        let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
        format!("the regular expression {pattern:?} cannot be used: {cause}")
    })
}
