//! The flags that choose a learnable class.

use clap::ValueEnum;
use jsonloom::gold::{ArrayClass, Class, NumberClass, StringClass};

#[derive(clap::Args)]
#[command(next_help_heading = "Methods gold and compact")]
pub(super) struct GoldFlags {
    /// The bounds that numbers get; `either` is the one nearer to zero
    #[arg(long, value_name = "CLASS", default_value = "min")]
    numbers: Numbers,

    /// Give numbers their greatest common divisor as multipleOf
    #[arg(long)]
    multiple_of: bool,

    /// What is said of strings; `finite` lists them
    #[arg(long, value_name = "CLASS", default_value = "plain")]
    strings: Strings,

    /// One schema for all elements, or one for each position
    #[arg(long, value_name = "CLASS", default_value = "list")]
    arrays: Arrays,
}

#[derive(Clone, Copy, ValueEnum)]
enum Numbers {
    None,
    Min,
    Max,
    Range,
    Either,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strings {
    Plain,
    MinLength,
    Finite,
}

#[derive(Clone, Copy, ValueEnum)]
enum Arrays {
    List,
    Positional,
    PositionalOpen,
}

impl GoldFlags {
    pub(super) fn class(&self) -> Class {
        let numbers = match self.numbers {
            Numbers::None => NumberClass::None,
            Numbers::Min => NumberClass::Min,
            Numbers::Max => NumberClass::Max,
            Numbers::Range => NumberClass::Range,
            Numbers::Either => NumberClass::Either,
        };
        let strings = match self.strings {
            Strings::Plain => StringClass::Plain,
            Strings::MinLength => StringClass::MinLength,
            Strings::Finite => StringClass::Finite,
        };
        let arrays = match self.arrays {
            Arrays::List => ArrayClass::List,
            Arrays::Positional => ArrayClass::Positional,
            Arrays::PositionalOpen => ArrayClass::PositionalOpen,
        };
        Class::new().numbers(numbers).multiple_of(self.multiple_of).strings(strings).arrays(arrays)
    }
}
