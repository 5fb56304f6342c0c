//! [`Strictness`]: how much evidence a constraint needs.

/// Whether objects and sets of tags admit what was not seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Closure {
    /// They do while new things are still turning up.
    #[default]
    ByEvidence,
    /// They never do.
    Closed,
    /// They always do, and no values are listed in an `enum` unless the plan asks for it.
    Open,
}

/// How a [`Summary`](crate::Summary) becomes a schema, when its plan names no class.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is a setting")]
pub struct Strictness {
    pub(crate) risk: f64,
    pub(crate) closure: Closure,
    pub(crate) enums: bool,
    pub(crate) formats: bool,
    pub(crate) patterns: bool,
    pub(crate) bounds: bool,
    pub(crate) values: bool,
    pub(crate) sort_keys: bool,
}

impl Strictness {
    /// The risk that is taken unless another is set.
    pub const DEFAULT_RISK: f64 = 0.05;

    /// The default risk, with enums, formats and patterns, and no bounds.
    pub fn new() -> Self {
        let (risk, closure) = (Self::DEFAULT_RISK, Closure::default());
        Self {
            risk,
            closure,
            enums: true,
            formats: true,
            patterns: true,
            bounds: false,
            values: true,
            sort_keys: false,
        }
    }

    /// Sets the highest estimated chance that the schema rejects a good document.
    ///
    /// All constraints share it, and those that catch least for their chance go first. At 0 nothing
    /// is closed or listed. A value outside 0 to 1 counts as the nearest end.
    #[must_use]
    pub fn risk(self, risk: f64) -> Self {
        Self { risk: if risk > 0.0 { risk.min(1.0) } else { 0.0 }, ..self }
    }

    /// Sets whether objects and sets of tags are closed.
    #[must_use]
    pub fn closure(self, closure: Closure) -> Self {
        Self { closure, ..self }
    }

    /// Sets whether values may be listed in an `enum` that the plan does not ask for.
    #[must_use]
    pub fn enums(self, enums: bool) -> Self {
        Self { enums, ..self }
    }

    /// Sets whether strings may get a `format`.
    #[must_use]
    pub fn formats(self, formats: bool) -> Self {
        Self { formats, ..self }
    }

    /// Sets whether strings may get the `pattern` that the plan foresees.
    #[must_use]
    pub fn patterns(self, patterns: bool) -> Self {
        Self { patterns, ..self }
    }

    /// Sets whether numbers, and the lengths of strings and arrays, may get round bounds. Numbers
    /// and strings get them only under a plan that [measures](crate::Plan::measures_bounds) them.
    #[must_use]
    pub fn bounds(self, bounds: bool) -> Self {
        Self { bounds, ..self }
    }

    /// Whether bounds are asked for.
    pub fn wants_bounds(self) -> bool {
        self.bounds
    }

    /// Sets whether any value from the data may appear in the schema, as an `enum`, a tag or a name.
    #[must_use]
    pub fn values(self, values: bool) -> Self {
        Self { values, ..self }
    }

    /// Sets whether keys are printed sorted, and not in the order of the plan with the tag first.
    #[must_use]
    pub fn sort_keys(self, sort_keys: bool) -> Self {
        Self { sort_keys, ..self }
    }

    /// Whether values from the data may appear in the schema.
    pub fn allows_values(self) -> bool {
        self.values
    }
}

impl Default for Strictness {
    fn default() -> Self {
        Self::new()
    }
}
