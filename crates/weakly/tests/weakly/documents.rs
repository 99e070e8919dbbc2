//! Text in memory.

use weakly::document::Document;
use weakly::io::ReadOptions;
use weakly::report::Action;
use weakly::settings::Spelling;
use weakly::treatment::Treatment;
use weakly::{Options, Repair};

use crate::{BOW_TIE, TRIANGLE};

#[test]
fn only_the_mended_features_of_a_document_change() {
    let text = format!("{TRIANGLE}POLYGON((0 0,x))\n{BOW_TIE}");
    let document = Document::read(text.into(), &ReadOptions::default()).unwrap();
    let (repair, options) = (Repair::default(), Options::default());
    let treatment = Treatment { repair, options, spelling: Spelling::Keywords };
    let new =
        document.rewrite(&treatment, |it| weakly::mend_feature(it, repair, &options)).unwrap();
    let lobes = "MULTIPOLYGON(((0 0,2 2,0 4,0 0)),((2 2,4 0,4 4,2 2)))";
    assert_eq!(new.bytes, format!("{TRIANGLE}POLYGON((0 0,x))\n{lobes}\n").as_bytes());
    assert!(matches!(
        new.actions[..],
        [(Action::Unchanged, None), (Action::Left(_), None), (Action::Repaired(_), Some(_))]
    ));
}
