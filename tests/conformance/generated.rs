//! The answers through the macro: all grammars by default, and the named ones under each strategy.

use tag_compiler::Strategy;

use crate::answers::check;

/// Declares the grammars, and a test that checks each against the answers beside its file.
macro_rules! grammars {
    ($test:ident, [$($attributes:tt)*], $strategy:expr; $($grammar:ident $path:literal)*) => {
        #[test]
        fn $test() {
            grammars!(@each [$($attributes)*], $strategy; $($grammar $path)*);
        }
    };
    (@each $attributes:tt, $strategy:expr; $($grammar:ident $path:literal)*) => {
        $(grammars!(@one $attributes, $strategy, $grammar $path);)*
    };
    (@one [$($attributes:tt)*], $strategy:expr, $grammar:ident $path:literal) => {
        tag_macros::tag_grammar! {
            #[allow(warnings)]
            $($attributes)*
            include $path;
        }
        check(&mut $grammar::parser(), $path.as_ref(), $strategy);
    };
}

macro_rules! named_ligs {
    ($($arguments:tt)*) => {
        grammars! { $($arguments)*;
            Abcd "tests/data/conformance/abcd.tg"
            BuriedIndex "tests/data/conformance/buried_index.tg"
            Catalan "tests/data/conformance/catalan.tg"
            Copy "tests/data/conformance/copy.tg"
            EvenOnly "tests/data/conformance/even_only.tg"
            HiddenLeftRecursion "tests/data/conformance/hidden_left_recursion.tg"
            SilentPushes "tests/data/conformance/silent_pushes.tg"
        }
    };
}

macro_rules! named_tags {
    ($($arguments:tt)*) => {
        grammars! { $($arguments)*;
            TagAbcd "tests/data/conformance/tag_abcd.tg"
            TagCopy "tests/data/conformance/tag_copy.tg"
            TagDense "tests/data/conformance/tag_dense.tg"
            TagFourCorners "tests/data/conformance/tag_four_corners.tg"
        }
    };
}

named_ligs!(named_ligs, [], None);
named_tags!(named_tags, [], None);
named_ligs!(ligs_by_l_lia, [#[strategy(l_lia)]], Some(Strategy::LLia));
named_tags!(tags_by_l_lia, [#[strategy(l_lia)]], Some(Strategy::LLia));
named_ligs!(ligs_by_r_lia, [#[strategy(r_lia)]], Some(Strategy::RLia));
named_tags!(tags_by_r_lia, [#[strategy(r_lia)]], Some(Strategy::RLia));
named_tags!(tags_by_lr, [#[strategy(lr)]], Some(Strategy::Lr));
named_tags!(tags_by_epda_top_down, [#[strategy(epda_top_down)]], Some(Strategy::EpdaTopDown));
named_tags!(tags_by_epda_earley, [#[strategy(epda_earley)]], Some(Strategy::EpdaEarley));
named_tags!(tags_by_epda_bottom_up, [#[strategy(epda_bottom_up)]], Some(Strategy::EpdaBottomUp));
named_ligs!(ligs_by_sd2sa_top_down, [#[strategy(sd2sa_top_down)]], Some(Strategy::Sd2saTopDown));
named_tags!(tags_by_sd2sa_top_down, [#[strategy(sd2sa_top_down)]], Some(Strategy::Sd2saTopDown));
named_ligs!(ligs_by_sd2sa_earley, [#[strategy(sd2sa_earley)]], Some(Strategy::Sd2saEarley));
named_tags!(tags_by_sd2sa_earley, [#[strategy(sd2sa_earley)]], Some(Strategy::Sd2saEarley));
named_ligs!(ligs_by_sd2sa_bottom_up, [#[strategy(sd2sa_bottom_up)]], Some(Strategy::Sd2saBottomUp));
named_tags!(tags_by_sd2sa_bottom_up, [#[strategy(sd2sa_bottom_up)]], Some(Strategy::Sd2saBottomUp));

grammars! { random_grammars, [], None;
    Lig00 "tests/data/conformance/lig_00.tg"
    Lig01 "tests/data/conformance/lig_01.tg"
    Lig02 "tests/data/conformance/lig_02.tg"
    Lig03 "tests/data/conformance/lig_03.tg"
    Lig04 "tests/data/conformance/lig_04.tg"
    Lig05 "tests/data/conformance/lig_05.tg"
    Lig06 "tests/data/conformance/lig_06.tg"
    Lig07 "tests/data/conformance/lig_07.tg"
    Lig08 "tests/data/conformance/lig_08.tg"
    Lig09 "tests/data/conformance/lig_09.tg"
    Lig10 "tests/data/conformance/lig_10.tg"
    Lig11 "tests/data/conformance/lig_11.tg"
    Lig12 "tests/data/conformance/lig_12.tg"
    Lig13 "tests/data/conformance/lig_13.tg"
    Lig14 "tests/data/conformance/lig_14.tg"
    Lig15 "tests/data/conformance/lig_15.tg"
    Lig16 "tests/data/conformance/lig_16.tg"
    Lig17 "tests/data/conformance/lig_17.tg"
    Lig18 "tests/data/conformance/lig_18.tg"
    Lig19 "tests/data/conformance/lig_19.tg"
    Lig20 "tests/data/conformance/lig_20.tg"
    Lig21 "tests/data/conformance/lig_21.tg"
    Lig22 "tests/data/conformance/lig_22.tg"
    Lig23 "tests/data/conformance/lig_23.tg"
    Lig24 "tests/data/conformance/lig_24.tg"
    Lig25 "tests/data/conformance/lig_25.tg"
    Lig26 "tests/data/conformance/lig_26.tg"
    Lig27 "tests/data/conformance/lig_27.tg"
    Lig28 "tests/data/conformance/lig_28.tg"
    Lig29 "tests/data/conformance/lig_29.tg"
    Lig30 "tests/data/conformance/lig_30.tg"
    Lig31 "tests/data/conformance/lig_31.tg"
    Lig32 "tests/data/conformance/lig_32.tg"
    Lig33 "tests/data/conformance/lig_33.tg"
    Lig34 "tests/data/conformance/lig_34.tg"
    Lig35 "tests/data/conformance/lig_35.tg"
    Lig36 "tests/data/conformance/lig_36.tg"
    Lig37 "tests/data/conformance/lig_37.tg"
    Lig38 "tests/data/conformance/lig_38.tg"
    Lig39 "tests/data/conformance/lig_39.tg"
    Lig40 "tests/data/conformance/lig_40.tg"
    Lig41 "tests/data/conformance/lig_41.tg"
    Lig42 "tests/data/conformance/lig_42.tg"
    Lig43 "tests/data/conformance/lig_43.tg"
    Lig44 "tests/data/conformance/lig_44.tg"
    Lig45 "tests/data/conformance/lig_45.tg"
    Lig46 "tests/data/conformance/lig_46.tg"
    Lig47 "tests/data/conformance/lig_47.tg"
    Lig48 "tests/data/conformance/lig_48.tg"
    Lig49 "tests/data/conformance/lig_49.tg"
    Tag00 "tests/data/conformance/tag_00.tg"
    Tag01 "tests/data/conformance/tag_01.tg"
    Tag02 "tests/data/conformance/tag_02.tg"
    Tag03 "tests/data/conformance/tag_03.tg"
    Tag04 "tests/data/conformance/tag_04.tg"
    Tag05 "tests/data/conformance/tag_05.tg"
    Tag06 "tests/data/conformance/tag_06.tg"
    Tag07 "tests/data/conformance/tag_07.tg"
    Tag08 "tests/data/conformance/tag_08.tg"
    Tag09 "tests/data/conformance/tag_09.tg"
    Tag10 "tests/data/conformance/tag_10.tg"
    Tag11 "tests/data/conformance/tag_11.tg"
    Tag12 "tests/data/conformance/tag_12.tg"
    Tag13 "tests/data/conformance/tag_13.tg"
    Tag14 "tests/data/conformance/tag_14.tg"
    Tag15 "tests/data/conformance/tag_15.tg"
    Tag16 "tests/data/conformance/tag_16.tg"
    Tag17 "tests/data/conformance/tag_17.tg"
    Tag18 "tests/data/conformance/tag_18.tg"
    Tag19 "tests/data/conformance/tag_19.tg"
    Tag20 "tests/data/conformance/tag_20.tg"
    Tag21 "tests/data/conformance/tag_21.tg"
    Tag22 "tests/data/conformance/tag_22.tg"
    Tag23 "tests/data/conformance/tag_23.tg"
    Tag24 "tests/data/conformance/tag_24.tg"
    Tag25 "tests/data/conformance/tag_25.tg"
    Tag26 "tests/data/conformance/tag_26.tg"
    Tag27 "tests/data/conformance/tag_27.tg"
    Tag28 "tests/data/conformance/tag_28.tg"
    Tag29 "tests/data/conformance/tag_29.tg"
    Tag30 "tests/data/conformance/tag_30.tg"
    Tag31 "tests/data/conformance/tag_31.tg"
    Tag32 "tests/data/conformance/tag_32.tg"
    Tag33 "tests/data/conformance/tag_33.tg"
    Tag34 "tests/data/conformance/tag_34.tg"
    Tag35 "tests/data/conformance/tag_35.tg"
    Tag36 "tests/data/conformance/tag_36.tg"
    Tag37 "tests/data/conformance/tag_37.tg"
    Tag38 "tests/data/conformance/tag_38.tg"
    Tag39 "tests/data/conformance/tag_39.tg"
    Tag40 "tests/data/conformance/tag_40.tg"
    Tag41 "tests/data/conformance/tag_41.tg"
    Tag42 "tests/data/conformance/tag_42.tg"
    Tag43 "tests/data/conformance/tag_43.tg"
    Tag44 "tests/data/conformance/tag_44.tg"
    Tag45 "tests/data/conformance/tag_45.tg"
    Tag46 "tests/data/conformance/tag_46.tg"
    Tag47 "tests/data/conformance/tag_47.tg"
    Tag48 "tests/data/conformance/tag_48.tg"
    Tag49 "tests/data/conformance/tag_49.tg"
}
