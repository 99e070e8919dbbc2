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
    /// `maxCuts`, `fill: "even-odd"`, `makeValid`.
    CamelCase,
}

impl Spelling {
    /// The name of the option with this keyword.
    pub fn option(self, keyword: &str) -> String {
        match (self, keyword) {
            (Self::Flags, "format") => "--from".to_owned(),
            (Self::Flags, _) => format!("--{}", keyword.replace('_', "-")),
            (Self::Keywords, _) => keyword.to_owned(),
            (Self::CamelCase, _) => {
                let mut words = keyword.split('_');
                let first = words.next().unwrap_or_default().to_owned();
                words.fold(first, |name, word| {
                    let (initial, rest) = word.split_at_checked(1).unwrap_or(("", word));
                    name + &initial.to_ascii_uppercase() + rest
                })
            }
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
            0 => with_keywords(part, self),
            _ => as_call(part, self).unwrap_or_else(|| format!("`{part}`")),
        };
        // With a backtick in the quoted input, there is no telling which words are ours.
        match message.matches('`').count() % 2 {
            0 => message.split('`').enumerate().map(respell).collect(),
            _ => message,
        }
    }
}

fn as_call(command: &str, spelling: Spelling) -> Option<String> {
    if command == "weakly make-coverage" {
        return Some(spelling.option("make_coverage"));
    }
    if let Some(method) = command.strip_prefix("weakly repair --method ") {
        return Some(method.to_owned());
    }
    let call = spelling.option("make_valid");
    match command.strip_prefix("weakly make-valid")? {
        "" => Some(call),
        flags => Some(format!("{call} with{}", with_keywords(flags, spelling))),
    }
}

fn with_keywords(text: &str, spelling: Spelling) -> String {
    // A call takes its target by position.
    let text = text.replace(" with -o", "");
    // JavaScript converts no format.
    let advice = text.find("; use --to ").filter(|_| spelling == Spelling::CamelCase);
    let mut parts = text[..advice.unwrap_or(text.len())].split("--");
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
        let name = spelling.option(&keyword);
        let is = if spelling == Spelling::CamelCase { ": " } else { "=" };
        respelt += &match value.filter(|(value, _)| takes("").is_err() && takes(value).is_ok()) {
            Some((value, rest)) if value.parse::<f64>().is_ok() => {
                format!("{name}{is}{value}{rest}")
            }
            Some((value, rest)) => format!("{name}{is}{value:?}{rest}"),
            None => format!("{name}{rest}"),
        };
    }
    respelt
}

fn split_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    text.split_at(end.unwrap_or(text.len()))
}
