use super::*;

fn graph(heap: &mut Heap, roots: &[Cell]) -> Vec<u32> {
    let mut graph = Vec::new();
    heap.write(roots.iter().copied(), &mut graph);
    graph
}

fn at(heap: &Heap, root: Cell, path: &[u32]) -> Cell {
    path.iter().fold(root, |cell, &name| heap.features(cell).find(|&(feature, _)| feature == name).unwrap().1)
}

#[test]
fn sets_unify_by_intersection() {
    let mut heap = Heap::default();
    let [a, b, c, d] = [&[1, 2, 3][..], &[0, 2, 3], &[3, 4], &[1, 2]].map(|atoms| heap.atoms(atoms.iter().copied()));
    heap.unify(a, b).unwrap();
    assert_eq!(heap.value(b), Value::Atoms(vec![2, 3]));
    heap.unify(b, c).unwrap();
    assert!(heap.is_atom(a));
    let Conflict(ends) = heap.unify(a, d).unwrap_err();
    assert_eq!(ends.map(|end| heap.value(end)), [Value::Atoms(vec![3]), Value::Atoms(vec![1, 2])]);
}

#[test]
fn an_atom_clashes_with_an_empty_structure() {
    let mut heap = Heap::default();
    let (atom, structure) = (heap.atoms([0]), heap.structure(&[]));
    assert!(heap.unify(atom, structure).is_err());
}

#[test]
fn values_flow_through_shared_cells() {
    let mut heap = Heap::default();
    let (shared, zero, one) = (heap.variable(), heap.atoms([0]), heap.atoms([1]));
    let left = heap.structure(&[(0, shared), (2, shared)]);
    let (first, second) = (heap.structure(&[(5, zero)]), heap.structure(&[(6, one)]));
    let right = heap.structure(&[(0, first), (1, one), (2, second)]);
    heap.unify(left, right).unwrap();
    assert_eq!(heap.value(at(&heap, left, &[0, 6])), Value::Atoms(vec![1]));
    assert_eq!(heap.value(at(&heap, right, &[2, 5])), Value::Atoms(vec![0]));
    assert_eq!(heap.features(left).map(|(feature, _)| feature).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn a_conflict_has_a_path() {
    let mut heap = Heap::default();
    let [left, right] = [0, 1].map(|atom| {
        let atom = heap.atoms([atom]);
        let inner = heap.structure(&[(7, atom)]);
        heap.structure(&[(3, inner)])
    });
    let (other, conflict) = (heap.variable(), heap.unify(left, right).unwrap_err());
    assert_eq!(heap.path(&[other, left], conflict), Some((1, vec![3, 7])));
    assert_eq!(heap.path(&[other], conflict), None);
}

#[test]
fn cycles_of_different_lengths_unify() {
    let mut heap = Heap::default();
    let [two, three, one] = [2, 3, 1].map(|length| {
        let end = heap.variable();
        let start = (0..length).fold(end, |inner, _| heap.structure(&[(0, inner)]));
        heap.unify(start, end).unwrap();
        start
    });
    assert_ne!(graph(&mut heap, &[two]), graph(&mut heap, &[one]));
    heap.unify(two, three).unwrap();
    assert_eq!(graph(&mut heap, &[two]), graph(&mut heap, &[one]));
}

#[test]
fn graphs_keep_sharing_and_drop_what_says_nothing() {
    let mut heap = Heap::default();
    let (atom, same_atom, shared, lone) = (heap.atoms([4]), heap.atoms([4]), heap.atoms([1, 2]), heap.variable());
    let plain = heap.structure(&[(0, atom), (1, atom), (2, shared), (3, shared)]);
    let padded = heap.structure(&[(0, atom), (1, same_atom), (2, shared), (3, shared), (4, lone)]);
    let words = graph(&mut heap, &[plain]);
    assert_eq!(graph(&mut heap, &[padded]), words);
    assert_ne!(graph(&mut heap, &[padded, lone]), graph(&mut heap, &[plain, lone]));

    let copy = heap.load(words.iter().copied()).get(0);
    assert_eq!(graph(&mut heap, &[copy]), words);
    let narrow = heap.atoms([2]);
    heap.unify(at(&heap, copy, &[2]), narrow).unwrap();
    assert_eq!(heap.value(at(&heap, copy, &[3])), Value::Atoms(vec![2]));
    assert_eq!(heap.value(shared), Value::Atoms(vec![1, 2]));
}

#[test]
fn depth_needs_no_stack() {
    let mut heap = Heap::default();
    let [left, right] = [0, 1].map(|atom| {
        let end = heap.atoms([atom]);
        (0..100_000).fold(end, |inner, _| heap.structure(&[(0, inner)]))
    });
    assert_eq!(graph(&mut heap, &[left]).len(), 300_002);
    let conflict = heap.unify(left, right).unwrap_err();
    assert_eq!(heap.path(&[left, right], conflict).unwrap().1.len(), 100_000);
}
