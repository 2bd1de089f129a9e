tag_macros::tag_grammar! {
    lig Repetitions {
        start S;
        S -> 'a'*?;
        S -> @*;
        S -> (inner:'a' 'b')+;
        S[..] -> S[..]?;
        S[..] -> (S[..] | 'a');
    }

    lig Terminals {
        start S;
        S -> text:"ab" "";
        S -> !S | !'\0'..='\u{10FFFF}';
        S -> (#[weight(1e300)] (#[weight(1e300)] 'a') | 'b');
    }

    lig Patterns {
        token Option<u8>;
        start S;
        S -> !(!Option::None);
    }

    lig Levels {
        start E;
        E -> #[left(1)] E '+' E | #[right(1)] E '^' E | 'x';
    }

    lig Deep {
        start S;
        S -> (((((((((((((((((((((((((((((((((S S)))))))))))))))))))))))))))))))));
    }
}

fn main() {}
