//! The tables and claims of S. Tadaki, "Orbits in one-dimensional finite linear cellular automata"
//! (arXiv cond-mat/9305012), and the corrections that `docs/paper.md` lists.

use linca::{Analysis, BigUint, Boundary, Kind, Part, Query, Settings, System, parse};

/// Table I as printed, for N = 3 to 32.
const TABLE_90: &str = "U^3=0 U^6=I U^5=U U^14=I U^7=7 U^14=I U^13=U U^62=I U^11=U^3 U^126=I U^29=U U^30=I U^15=7 U^30=I \
    U^29=U U^1022=I U^27=U^3 U^126=I U^125=U U^4094=I U^23=U^7 U^2046=I U^253=U U^1022=I U^59=U^3 \
    U^32766=I U^61=U U^62=I U^31=0 U^62=I";
const TABLE_150: &str = "U^4=I U^6=I U^5=U^4 U^14=I U^8=I U^16=U^2 U^62=I U^62=I U^12=U^8 U^42=I U^28=I U^32=U^2 U^16=I \
    U^30=I U^32=U^4 U^1022=I U^24=I U^128=U^2 U^124=I U^4094=I U^24=U^16 U^2046=I U^84=I U^1024=U^2 \
    U^56=I U^32766=I U^65=U^5 U^62=I U^32=I U^64=U^2";
const CORRECTIONS: [(u8, usize, &str); 4] =
    [(90, 7, "U^7=0"), (90, 15, "U^15=0"), (150, 9, "U^12=I"), (150, 29, "U^64=U^4")];

fn analyze(rule: u8, cells: usize, query: &Query) -> Analysis {
    linca::analyze(&System::rule(rule, cells, Boundary::Null).unwrap(), query, &Settings::default()).unwrap()
}

fn period(rule: u8, cells: usize) -> (BigUint, usize, Kind) {
    let analysis = analyze(rule, cells, &Query::only(&[Part::Period]));
    (analysis.period().unwrap().clone(), analysis.transient().unwrap(), analysis.kind().unwrap())
}

fn identity(later: usize, earlier: usize, nilpotent: bool) -> String {
    match earlier {
        _ if nilpotent => format!("U^{earlier}=0"),
        0 => format!("U^{later}=I"),
        1 => format!("U^{later}=U"),
        _ => format!("U^{later}=U^{earlier}"),
    }
}

/// Enumerates the powers of U, as the images of all unit states, until one repeats.
fn identity_by_stepping(rule: u8, cells: usize) -> String {
    let step =
        |state: &u64| (state << 1 ^ state >> 1 ^ (state * u64::from(rule == 150))) & ((1 << cells) - 1);
    let mut seen = std::collections::HashMap::new();
    let mut power: Vec<u64> = (0..cells).map(|cell| 1 << cell).collect();
    while !seen.contains_key(&power) {
        seen.insert(power.clone(), seen.len());
        power = power.iter().map(step).collect();
    }
    identity(seen.len(), seen[&power], power.iter().all(|&image| image == 0))
}

#[test]
fn table_one_holds_but_for_four_misprints() {
    for (rule, table) in [(90, TABLE_90), (150, TABLE_150)] {
        assert_eq!(table.split(' ').count(), 30);
        for (cells, printed) in (3..).zip(table.split(' ')) {
            let (period, transient, kind) = period(rule, cells);
            let found =
                identity(transient + usize::try_from(period).unwrap(), transient, kind == Kind::Nilpotent);
            let correction =
                CORRECTIONS.iter().find(|correction| (correction.0, correction.1) == (rule, cells));
            assert_eq!(found, correction.map_or(printed, |correction| correction.2));
            assert_eq!(found, identity_by_stepping(rule, cells));
            assert_eq!(found != printed, correction.is_some());
        }
    }
}

#[test]
fn tables_two_and_three_follow_the_binomial_formula() {
    for (rule, variable) in [(90, "x"), (150, "(x + 1)")] {
        for cells in 3..=32 {
            // By Lucas's theorem, C(N - j, j) is odd when the bits of j are among those of N - j.
            let odd = (0..=cells / 2).filter(|j| (cells - j) & j == *j);
            let formula =
                odd.map(|j| format!("{variable}^{}", cells - 2 * j)).collect::<Vec<_>>().join(" + ");
            let analysis = analyze(rule, cells, &Query::only(&[Part::Polynomials]));
            assert_eq!(analysis.characteristic_polynomial().cloned(), parse::polynomial(&formula, 2));
        }
    }
}

#[test]
fn the_kind_and_the_transient_follow_from_the_size() {
    for cells in 2..=300usize {
        let twos = 1 << (cells + 1).trailing_zeros();
        let kind = match twos {
            1 => Kind::Periodic,
            _ if twos == cells + 1 => Kind::Nilpotent,
            _ => Kind::Relaxing,
        };
        let ((_, transient_90, kind_90), (period_150, transient_150, _)) =
            (period(90, cells), period(150, cells));
        assert_eq!((kind_90, transient_90), (kind, twos - 1));
        assert_eq!(transient_150, if cells % 3 == 2 { 2 * twos } else { 0 });
        assert!(kind != Kind::Nilpotent || period_150 == (cells + 1).into());
    }
}

#[test]
fn odd_sizes_double_the_period_and_add_nothing() {
    for half in (2..150usize).filter(|half| !(half + 1).is_power_of_two()) {
        let ((period_half, transient_half, _), (whole, transient, _)) =
            (period(90, half), period(90, 2 * half + 1));
        assert_eq!((whole, transient), (period_half * 2u32, 2 * transient_half + 1));
    }
    assert_eq!([identity_by_stepping(90, 4), identity_by_stepping(90, 9)], ["U^6=I", "U^13=U"]);
}

#[test]
fn no_period_passes_the_curve_through_the_peaks() {
    for rule in [90, 150] {
        let curve = |cells: usize| (BigUint::from(1u32) << (cells / 2 + 1)) - 2u32;
        assert!([6, 10, 18, 22, 28].into_iter().all(|cells| period(rule, cells).0 == curve(cells)));
        assert!((8..=400).all(|cells| period(rule, cells).0 <= curve(cells)));
    }
}

#[test]
fn figures_four_and_five_have_these_cycles() {
    let cycles = |rule, cells| {
        let analysis = analyze(rule, cells, &Query::all());
        let cycles =
            analysis.cycles().unwrap().iter().map(|cycle| format!("{} of {}", cycle.count, cycle.length));
        cycles.collect::<Vec<_>>().join(", ")
    };
    assert_eq!(cycles(150, 4), "1 of 1, 1 of 3, 2 of 6");
    assert_eq!(cycles(90, 5), "2 of 1, 1 of 2, 3 of 4");
    assert_eq!(cycles(150, 3), "2 of 1, 1 of 2, 1 of 4");
}

#[test]
fn roots_lie_in_the_named_field_or_outside_it() {
    let roots = |cells, primitive| {
        let analysis =
            analyze(150, cells, &Query::all().with_roots_in(parse::polynomial(primitive, 2).unwrap()));
        analysis
            .factors()
            .unwrap()
            .iter()
            .map(|factor| (factor.roots.clone(), factor.multiplicity))
            .collect::<Vec<_>>()
    };
    assert_eq!(roots(4, "x^4 + x + 1"), [(Some(vec![5u32.into(), 10u32.into()]), 2)]);
    assert_eq!(roots(9, "x^9 + x^4 + 1"), [(Some(vec![BigUint::ZERO]), 1), (None, 4)]);
}
