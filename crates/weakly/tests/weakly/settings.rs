//! The options that front ends share.

use weakly::Repair;
use weakly::geo::{Fill, Grid, MakeValidOptions};
use weakly::settings::{Settings, Spelling};

#[test]
fn options_are_set_by_name() {
    let mut settings = Settings::default();
    for (name, text) in [("fill", "even-odd"), ("grid", "f32"), ("snap", "0"), ("max_cuts", "1e8")]
    {
        settings.set(name, text).unwrap();
    }
    let options =
        MakeValidOptions::new().with_fill(Fill::EvenOdd).with_grid(Grid::F32).with_snap(0.0);
    assert_eq!(settings.make_valid(), Repair::MakeValid(options));
    assert_eq!(settings.max_cuts, Some(100_000_000));
}

#[test]
fn a_wrong_option_is_named_as_its_front_end_spells_it() {
    let refusal =
        |spelling, name, text| Settings::new(spelling).set(name, text).unwrap_err().to_string();
    for text in ["1.5", "-1", "1e30", "inf", "NaN"] {
        let ending = format!("must be a whole number, 0 or more, not {text}");
        assert_eq!(refusal(Spelling::Flags, "max_cuts", text), format!("--max-cuts {ending}"));
        assert_eq!(refusal(Spelling::Keywords, "max_cuts", text), format!("max_cuts {ending}"));
    }
    assert_eq!(
        refusal(Spelling::Keywords, "fill", "odd"),
        r#"fill must be "nonzero", "even-odd" or "winding", not "odd""#
    );
    assert_eq!(refusal(Spelling::Keywords, "gird", "1"), r#"there is no option "gird""#);

    let settings = Settings { epsilon: Some(1.0), ..Settings::default() };
    let message = settings.repair().unwrap_err().to_string();
    assert!(
        message.starts_with(r#"epsilon goes with method="perturb" or method="nudge";"#),
        "{message}"
    );
}

#[test]
fn only_our_own_flags_are_respelt() {
    for (flags, keywords) in [
        ("say --points xy or --decimal-comma", r#"say points="xy" or decimal_comma"#),
        (
            "--from pasted reads it (--layer names one)",
            r#"format="pasted" reads it (layer names one)"#,
        ),
        ("`weakly make-valid --snap 1e-9` removes it", "make_valid with snap=1e-9 removes it"),
        ("found `--snap`; --other and a--grid stay", "found `--snap`; --other and a--grid stay"),
        ("name another file with -o, or say --open", "name another file, or say open"),
        ("found `a` --snap`", "found `a` --snap`"),
    ] {
        assert_eq!(Spelling::Keywords.of(flags), keywords);
        assert_eq!(Spelling::Flags.of(flags), flags);
    }
}

#[test]
fn options_are_respelt_for_javascript() {
    let flags = "`weakly make-valid --fill even-odd` or --max-cuts 9, then `weakly make-coverage`";
    let respelt = r#"makeValid with fill: "even-odd" or maxCuts: 9, then makeCoverage"#;
    assert_eq!(Spelling::CamelCase.of(flags), respelt);
    assert_eq!(Spelling::CamelCase.of("it is lost; use --to wkt or --to geojson"), "it is lost");
}
