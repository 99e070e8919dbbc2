//! How a front end writes the names of options.
//!
//! Messages are written once, here and in `weakly-io`, with the command's flags, and are respelt for the others.

use super::Settings;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    /// `--max-cuts`, `--fill even-odd`, `weakly make-valid`.
    Flags,
    /// `max_cuts`, `fill="even-odd"`, `make_valid`.
    #[default]
    Keywords,
}

impl Spelling {
    /// The name of the option with this keyword.
    pub fn option(self, keyword: &str) -> String {
        match (self, keyword) {
            (Self::Flags, "format") => "--from".to_owned(),
            (Self::Flags, _) => format!("--{}", keyword.replace('_', "-")),
            (Self::Keywords, _) => keyword.to_owned(),
        }
    }

    /// Respells a message of ours, which must not have the feature's label yet. Input and other programs' commands stand
    /// in backticks, and stay as they are.
    pub fn of(self, message: impl ToString) -> String {
        let message = message.to_string();
        if self == Self::Flags {
            return message;
        }
        let respell = |(number, part): (usize, &str)| match number % 2 {
            0 => with_keywords(part),
            _ => as_call(part).unwrap_or_else(|| format!("`{part}`")),
        };
        // With a backtick in the quoted input, there is no telling which words are ours.
        match message.matches('`').count() % 2 {
            0 => message.split('`').enumerate().map(respell).collect(),
            _ => message,
        }
    }
}

fn as_call(command: &str) -> Option<String> {
    if command == "weakly make-coverage" {
        return Some("make_coverage".to_owned());
    }
    if let Some(method) = command.strip_prefix("weakly repair --method ") {
        return Some(method.to_owned());
    }
    match command.strip_prefix("weakly make-valid")? {
        "" => Some("make_valid".to_owned()),
        flags => Some(format!("make_valid with{}", with_keywords(flags))),
    }
}

fn with_keywords(text: &str) -> String {
    let mut parts = text.split("--");
    let mut respelt = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (flag, rest) = split_word(part);
        let keyword = if flag == "from" { "format".to_owned() } else { flag.replace('-', "_") };
        let takes = |value| Settings::default().assign(&keyword, value);
        let starts_word = respelt.is_empty() || respelt.ends_with([' ', '(']);
        if !starts_word || matches!(takes(""), Ok(false)) {
            respelt += &format!("--{part}");
            continue;
        }
        // After an option that takes any text, the next word is a part of the sentence.
        let value = rest.strip_prefix(' ').map(split_word);
        respelt += &match value.filter(|(value, _)| takes("").is_err() && takes(value).is_ok()) {
            Some((value, rest)) if value.parse::<f64>().is_ok() => {
                format!("{keyword}={value}{rest}")
            }
            Some((value, rest)) => format!("{keyword}={value:?}{rest}"),
            None => format!("{keyword}{rest}"),
        };
    }
    respelt
}

fn split_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    text.split_at(end.unwrap_or(text.len()))
}
