//! All the answers under every strategy, through tables in memory.

use tag_compiler::{ReadOptions, Strategy, compile, read_file};

use crate::answers::check;

/// Returns the number of rows checked.
fn check_all(strategy: Option<Strategy>) -> usize {
    let options = strategy.map_or(ReadOptions::new(), |strategy| ReadOptions::new().strategy(strategy));
    let paths = std::fs::read_dir("tests/data/conformance").unwrap().map(|entry| entry.unwrap().path());
    let fits =
        |name: &str| name.ends_with(".tg") && (name.starts_with("tag_") || strategy.is_none_or(Strategy::takes_lig));
    let rows = paths.filter(|path| fits(path.file_name().unwrap().to_str().unwrap())).map(|path| {
        let reading = read_file(&path, &options);
        let [item] = reading.items() else { panic!("{}: {:?}", path.display(), reading.diagnostics()) };
        let (compiled, diagnostics) = compile(item);
        let compiled = compiled.unwrap_or_else(|| panic!("{}: {diagnostics:?}", path.display()));
        check(&mut compiled.grammar().parser(), &path, strategy)
    });
    rows.sum()
}

#[test]
fn by_default() {
    assert_eq!(check_all(None), 4347);
}

#[test]
fn by_each_strategy() {
    for &strategy in Strategy::ALL {
        let rows = check_all(Some(strategy));
        assert!(if strategy.takes_lig() { rows == 4347 } else { rows > 2000 }, "{strategy:?} had {rows} rows");
    }
}
