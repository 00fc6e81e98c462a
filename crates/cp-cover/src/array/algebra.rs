//! Arrays from finite fields. Where columns are of much the same size and little constrained,
//! they are far smaller than a search can find: 49 rows for 8 columns of 7 values.
//!
//! Modulo 3, each of the nine lines `slope * x + offset` gives a row: its values at x = 0, 1 and 2.
//! `x + 2` gives `2 0 1`. Exactly one line passes through two points, so any two columns hold each
//! pair exactly once. The slope makes a fourth column. Strength t takes polynomials of degree t - 1.

use super::tuples::Tuples;
use crate::Cell;

/// Tables grow with the square of a field's order.
const MAX_ORDER: usize = 256;

/// Partial rows to grow an array from: one layout for each way that takes at most `most` rows.
/// They ignore constraints, and may leave out the smaller columns.
pub fn layouts(tuples: &Tuples, most: usize) -> Vec<Vec<Vec<Cell>>> {
    let Some(interaction) = tuples
        .interactions
        .first()
        .filter(|first| first.strength > 1)
    else {
        return Vec::new();
    };
    let (columns, strength) = (&interaction.columns, interaction.strength);
    let size = |column: usize| tuples.columns[column].values;
    let least = size(columns[strength - 1]).max(strength);
    let fits = |order: &usize| {
        order
            .checked_pow(strength as u32)
            .is_some_and(|rows| rows <= most)
    };
    // A larger field has room for more columns, so the second smallest may do better.
    let fields = (least..=MAX_ORDER)
        .take_while(fits)
        .filter_map(Field::new)
        .take(2);
    let mut arrays = Vec::new();
    for field in fields {
        let order = field.order;
        if strength > 2 {
            arrays.push(field.polynomials(strength));
        }
        for digits in
            (1..).take_while(|digits| strength == 2 && digits * (order - 1) * order + order <= most)
        {
            arrays.push(field.stacked_lines(digits, columns.len()));
        }
    }
    // One that leaves out most of the large columns is no better a start than none.
    let large = columns
        .iter()
        .filter(|&&column| size(column) >= least)
        .count();
    arrays.retain(|rows| rows[0].len() * 4 >= large * 3);
    let cells = |row: &Vec<usize>| {
        let cells = columns
            .iter()
            .zip(row)
            .map(|(&column, &value)| Cell { column, value });
        cells
            .filter(|cell| cell.value < size(cell.column))
            .collect()
    };
    arrays
        .iter()
        .map(|rows| rows.iter().map(cells).collect())
        .collect()
}

/// Elements are polynomials over the integers modulo a prime, with their coefficients as digits.
struct Field {
    order: usize,
    sums: Vec<usize>,
    products: Vec<usize>,
}

impl Field {
    /// `None` unless `order` is a power of a prime.
    fn new(order: usize) -> Option<Self> {
        let prime = (2..=order).find(|&divisor| order.is_multiple_of(divisor))?;
        let places: Vec<usize> = (0..order.ilog(prime))
            .map(|power| prime.pow(power))
            .collect();
        let top = *places.last().filter(|&top| top * prime == order)?;
        let add = |a: usize, b: usize| -> usize {
            places
                .iter()
                .map(|place| (a / place + b / place) % prime * place)
                .sum()
        };
        let pairs = || (0..order).flat_map(|a| (0..order).map(move |b| (a, b)));
        let sums: Vec<usize> = pairs().map(|(a, b)| add(a, b)).collect();
        // Look for what the highest power of x must equal for the powers of x to be every element.
        let powers = (1..order).find_map(|overflow| {
            let times_x = |&a: &usize| {
                Some((0..a / top).fold(a % top * prime, |sum, _| sums[sum * order + overflow]))
            };
            let powers: Vec<usize> = std::iter::successors(Some(1), times_x)
                .take(order)
                .collect();
            (powers[1..].iter().position(|&power| power == 1) == Some(order - 2)).then_some(powers)
        })?;
        let mut products = vec![0; order * order];
        for (i, j) in pairs().filter(|&(i, j)| i > 0 && j > 0) {
            products[powers[i] * order + powers[j]] = powers[(i + j) % (order - 1)];
        }
        Some(Self {
            order,
            sums,
            products,
        })
    }

    fn multiply_add(&self, a: usize, b: usize, c: usize) -> usize {
        self.sums[self.products[a * self.order + b] * self.order + c]
    }

    /// Bush's orthogonal array. A row is a polynomial of `strength` coefficients: its value at
    /// each element, and its leading coefficient.
    fn polynomials(&self, strength: usize) -> Vec<Vec<usize>> {
        let order = self.order;
        let row = |number: usize| {
            let digit = |place: usize| number / order.pow(place as u32) % order;
            let at =
                |x| (0..strength).fold(0, |sum, place| self.multiply_add(sum, x, digit(place)));
            // In characteristic 2, a quadratic's middle coefficient is one more column.
            let extra = (strength == 3 && order.is_multiple_of(2)).then(|| digit(1));
            (0..order).map(at).chain([digit(0)]).chain(extra).collect()
        };
        (0..order.pow(strength as u32)).map(row).collect()
    }

    /// A pairwise array of at most `columns` columns. Each has a distinct name of `digits`
    /// digits, and each digit has its own rows: the lines `slope * digit + offset`, which hold
    /// all pairs of columns that differ in it. The level lines are shared. One digit of a name
    /// may be "infinite", where a line's value is its slope.
    fn stacked_lines(&self, digits: usize, columns: usize) -> Vec<Vec<usize>> {
        let order = self.order;
        let name = |number: usize| -> Vec<usize> {
            let shifted = std::iter::successors(Some(number), |rest| Some(rest / (order + 1)));
            shifted
                .take(digits)
                .map(|rest| rest % (order + 1))
                .collect()
        };
        let names: Vec<Vec<usize>> = (0..(order + 1).saturating_pow(digits as u32))
            .map(name)
            .filter(|name| name.iter().filter(|&&digit| digit == order).count() <= 1)
            .take(columns)
            .collect();
        let mut rows = Vec::new();
        for offset in 0..order {
            rows.push(
                names
                    .iter()
                    .map(|name| if name.contains(&order) { 0 } else { offset })
                    .collect(),
            );
            for (place, slope) in
                (0..digits).flat_map(|place| (1..order).map(move |slope| (place, slope)))
            {
                let value = |name: &Vec<usize>| match name[place] {
                    infinite if infinite == order => slope,
                    digit => self.multiply_add(slope, digit, offset),
                };
                rows.push(names.iter().map(value).collect());
            }
        }
        rows
    }
}
