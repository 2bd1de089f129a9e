//! Depends on the runtime alone. `tagc expand grammars.tg` writes its module.

mod grammars;

use grammars::{Agreement, Sum};

fn main() -> Result<(), tag_runtime::Error> {
    let (sum, count) = (Sum::evaluate_best("1+2+3")?, Agreement::parse("she sleeps")?.count());
    println!("{sum} {count} {:?}", Agreement::recognize("they sleeps").unwrap_err().kind());
    Ok(())
}
