//! A tableau simplex in rational arithmetic. It starts from a solver's final basis, so it needs
//! no pivot if that basis is exactly right, and finds the true verdict if it is not.

use dashu_ratio::RBig;
use gainflow_model::{ArcStatus, BasisStatus, Network};
use gainflow_program::{Interval, Program};

use super::{Verdict, bound, entries, magnitude, rational};

struct Variable {
    lower: Option<RBig>,
    upper: Option<RBig>,
    cost: RBig,
    value: RBig,
}

impl Variable {
    fn is_low(&self) -> bool {
        self.lower.as_ref().is_some_and(|lower| self.value < *lower)
    }

    fn is_high(&self) -> bool {
        self.upper.as_ref().is_some_and(|upper| self.value > *upper)
    }

    /// The next bound in this direction, which may be one that the value breaches or rests on.
    fn next_bound(&self, rises: bool) -> Option<&RBig> {
        match (rises, self.is_low(), self.is_high()) {
            (true, _, true) | (false, true, _) => None,
            (true, true, _) | (false, _, false) => self.lower.as_ref(),
            _ => self.upper.as_ref(),
        }
    }
}

/// The arcs, then one artificial variable a node that is fixed at zero.
struct Tableau {
    variables: Vec<Variable>,
    rows: Vec<Vec<RBig>>,
    basis: Vec<usize>,
}

/// The verdict on the data exactly as stored, and the pivots it took beyond `start`.
pub fn solve(network: &Network, start: Option<&BasisStatus>) -> (Verdict, usize) {
    finish(Tableau::new(network, start))
}

/// The verdict on a program exactly as stored.
pub fn solve_program(program: &Program) -> Verdict {
    if program.has_crossed_limits() {
        return Verdict::Infeasible;
    }
    let sense = if program.is_maximization() { -1.0 } else { 1.0 };
    match finish(Tableau::of_program(program, sense)).0 {
        Verdict::Optimal(cost) => Verdict::Optimal(sense * cost + program.constant()),
        other => other,
    }
}

fn finish(mut tableau: Tableau) -> (Verdict, usize) {
    let mut pivots = 0;
    loop {
        let is_feasible = !tableau
            .variables
            .iter()
            .any(|variable| variable.is_low() || variable.is_high());
        let Some((entering, rises)) = tableau.first_improving(is_feasible) else {
            let verdict = if is_feasible {
                Verdict::Optimal(tableau.objective())
            } else {
                Verdict::Infeasible
            };
            return (verdict, pivots);
        };
        let Some((step, leaving)) = tableau.first_blocking(entering, rises) else {
            return (Verdict::Unbounded, pivots);
        };
        tableau.shift(entering, &if rises { step } else { -step });
        if let Some(row) = tableau.basis.iter().position(|&basic| basic == leaving) {
            tableau.pivot(row, entering);
        }
        pivots += 1;
    }
}

impl Tableau {
    /// Each row is the equation `sum − slack = 0`, with the row's sides as its slack's bounds.
    fn of_program(program: &Program, sense: f64) -> Tableau {
        let (height, columns) = (program.rows().len(), program.columns().len());
        let variable = |bounds: Interval, cost: f64| Variable {
            lower: bound(bounds.lower),
            upper: bound(bounds.upper),
            cost: rational(sense * cost),
            value: RBig::ZERO,
        };
        let own = program
            .columns()
            .iter()
            .map(|column| variable(column.bounds, column.cost));
        let slacks = program.rows().iter().map(|row| variable(row.sides(), 0.0));
        let artificial = (0..height).map(|_| variable(Interval::new(0.0, 0.0), 0.0));
        let width = columns + height;
        let mut tableau = Tableau {
            variables: own.chain(slacks).chain(artificial).collect(),
            rows: vec![vec![RBig::ZERO; width]; height],
            basis: (width..width + height).collect(),
        };
        for (column, data) in program.columns().iter().enumerate() {
            for &(row, entry) in program.entries(column) {
                tableau.rows[row][column] = rational(entry);
            }
            tableau.shift(
                column,
                &rational(0.0_f64.clamp(data.bounds.lower, data.bounds.upper)),
            );
        }
        for row in 0..height {
            tableau.rows[row][columns + row] = -RBig::ONE;
            tableau.shift(columns + row, &-&tableau.variables[width + row].value);
            tableau.pivot(row, columns + row);
        }
        tableau
    }

    fn new(network: &Network, start: Option<&BasisStatus>) -> Tableau {
        let (nodes, arcs) = (network.node_count(), network.arc_count());
        let mut rows = vec![vec![RBig::ZERO; arcs]; nodes];
        let mut excesses: Vec<RBig> = network.supplies().iter().copied().map(rational).collect();
        let mut variables = Vec::new();
        for (column, arc) in network.arcs().iter().enumerate() {
            let resting = match start.map(|start| start.arcs()[column]) {
                Some(ArcStatus::AtLower) if arc.lower().is_finite() => arc.lower(),
                Some(ArcStatus::AtUpper) if arc.upper().is_finite() => arc.upper(),
                _ => 0.0_f64.clamp(arc.lower(), arc.upper()),
            };
            let value = rational(resting);
            for (row, entry) in entries(arc) {
                excesses[row] -= &entry * &value;
                rows[row][column] = entry;
            }
            variables.push(Variable {
                lower: bound(arc.lower()),
                upper: bound(arc.upper()),
                cost: rational(arc.cost()),
                value,
            });
        }
        variables.extend(excesses.into_iter().map(|value| Variable {
            lower: bound(0.0),
            upper: bound(0.0),
            cost: RBig::ZERO,
            value,
        }));
        let mut tableau = Tableau {
            variables,
            rows,
            basis: (arcs..arcs + nodes).collect(),
        };
        if let Some(start) = start {
            tableau.install(start, arcs);
        }
        tableau
    }

    /// Swaps artificial variables for the basic arcs, leaving out any that would make the basis singular.
    fn install(&mut self, start: &BasisStatus, arcs: usize) {
        let is_anchor = |row| start.anchors().iter().any(|node| node.index() == Some(row));
        for column in start.basic_arcs().map(|arc| arc.index()) {
            let is_open = |&row: &usize| {
                self.basis[row] >= arcs && !is_anchor(row) && !self.rows[row][column].is_zero()
            };
            if let Some(row) = (0..self.rows.len()).find(is_open) {
                self.shift(
                    column,
                    &(&self.variables[self.basis[row]].value / &self.rows[row][column]),
                );
                self.pivot(row, column);
            }
        }
    }

    /// Bland's choice, for the true costs once feasible and for the total breach until then.
    fn first_improving(&self, is_feasible: bool) -> Option<(usize, bool)> {
        let cost = |variable: &Variable| match is_feasible {
            true => variable.cost.clone(),
            false => RBig::from(i8::from(variable.is_high()) - i8::from(variable.is_low())),
        };
        let basic_costs: Vec<RBig> = self
            .basis
            .iter()
            .map(|&basic| cost(&self.variables[basic]))
            .collect();
        let arcs = self.variables.len() - self.rows.len();
        (0..arcs)
            .filter(|column| !self.basis.contains(column))
            .find_map(|column| {
                let variable = &self.variables[column];
                let mut reduced = cost(variable);
                for (row, cost) in self
                    .rows
                    .iter()
                    .zip(&basic_costs)
                    .filter(|(row, _)| !row[column].is_zero())
                {
                    reduced -= cost * &row[column];
                }
                let rises = reduced < RBig::ZERO;
                (!reduced.is_zero() && variable.next_bound(rises) != Some(&variable.value))
                    .then_some((column, rises))
            })
    }

    /// The length of the step, and the first variable that ends it.
    fn first_blocking(&self, entering: usize, rises: bool) -> Option<(RBig, usize)> {
        let rates = self
            .rows
            .iter()
            .map(|row| -&row[entering])
            .zip(self.basis.iter().copied());
        let moving = rates
            .chain([(RBig::ONE, entering)])
            .filter(|(rate, _)| !rate.is_zero());
        moving
            .filter_map(|(rate, column)| {
                let variable = &self.variables[column];
                let bound = variable.next_bound((rate > RBig::ZERO) == rises)?;
                Some((magnitude(&((bound - &variable.value) / rate)), column))
            })
            .min()
    }

    fn shift(&mut self, column: usize, amount: &RBig) {
        self.variables[column].value += amount;
        for (row, &basic) in self
            .rows
            .iter()
            .zip(&self.basis)
            .filter(|(row, _)| !row[column].is_zero())
        {
            self.variables[basic].value -= amount * &row[column];
        }
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        let pivot = pivot_row[column].clone();
        pivot_row
            .iter_mut()
            .filter(|entry| !entry.is_zero())
            .for_each(|entry| *entry /= &pivot);
        for other in self
            .rows
            .iter_mut()
            .filter(|other| !other.is_empty() && !other[column].is_zero())
        {
            let factor = other[column].clone();
            for (entry, above) in other
                .iter_mut()
                .zip(&pivot_row)
                .filter(|(_, above)| !above.is_zero())
            {
                *entry -= &factor * above;
            }
        }
        self.rows[row] = pivot_row;
        self.basis[row] = column;
    }

    fn objective(&self) -> f64 {
        let terms = self
            .variables
            .iter()
            .map(|variable| &variable.cost * &variable.value);
        terms
            .fold(RBig::ZERO, |sum, term| sum + term)
            .to_f64()
            .value()
    }
}
