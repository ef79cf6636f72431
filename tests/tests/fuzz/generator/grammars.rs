//! Random grammars that mix every feature, with valid actions.

use std::fmt::Write;

use fastrand::Rng;

const TYPES: &[&str] = &[
    "u8",
    "String",
    "Vec<u8>",
    "&'input str",
    "(u8, Option<&'b str>)",
    "Box<[u8]>",
    "()",
];
const TOKENS: &[&str] = &["A", "self", "gen", "b.c", "Error", "None"];
const NONTERMINALS: &[&str] = &["s", "type", "x-y", "Token", "x_y"];
const PARAMETERS: &[&str] = &[
    "p: &mut Vec<u8>",
    "p: &'b str",
    "p: u8",
    "p: impl Fn() + Send",
    "p: &mut dyn core::fmt::Write",
    "input: &u8, p: ()",
];
const DEFINES: &[&str] = &[
    "parse.trace",
    "parse.lac full",
    "parse.stack-limit 9",
    "lr.default-reduction consistent",
    "api.error.type {Box<dyn core::error::Error + 'b>}",
];
const STATEMENTS: &[&str] = &[
    "\"1\".parse::<u8>()?;",
    "let _ = @$;",
    "if yyrecovering!() { yyerrok!(); yyclearin!(); }",
    "if false { yyerror!(\"no\") }",
    "if false { yyabort!() }",
    "if false { return Default::default(); }",
];

pub struct Mixer {
    random: Rng,
    text: String,
    /// Each token and nonterminal, and its type.
    symbols: Vec<(&'static str, Option<&'static str>)>,
    has_scanner: bool,
    has_parameter: bool,
    repairs: bool,
}

impl Mixer {
    pub fn grammar(seed: u64) -> String {
        let mut random = Rng::with_seed(seed);
        let typed = |&name| {
            (
                name,
                random.choice(TYPES).copied().filter(|_| random.u8(..4) > 0),
            )
        };
        let symbols = TOKENS.iter().chain(NONTERMINALS).map(typed).collect();
        let (has_scanner, has_parameter, repairs) =
            (random.bool(), random.bool(), random.u8(..5) == 0);
        let mut mixer = Self {
            random,
            text: String::new(),
            symbols,
            has_scanner,
            has_parameter,
            repairs,
        };
        mixer.declare_tokens();
        mixer.declare_settings();
        mixer.write_rules();
        mixer.text
    }

    fn one_in(&mut self, times: u8) -> bool {
        self.random.u8(..times) == 0
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.random.choice(choices).unwrap()
    }

    fn declare_tokens(&mut self) {
        for (index, (name, value)) in self
            .symbols
            .clone()
            .into_iter()
            .take(TOKENS.len())
            .enumerate()
        {
            let tag = value.map(|value| format!("<{value}>")).unwrap_or_default();
            let action = self.pick(&[
                "{ Default::default() }",
                "{ let _ = @$; $text.parse::<u8>()?; Default::default() }",
            ]);
            let switch = self.pick(&["", "", "%push(inner)", "%pop"]);
            let pattern = if self.has_scanner {
                format!("/{index}[a-z]+x?/ {action} {switch}")
            } else {
                String::new()
            };
            _ = writeln!(self.text, "%token {tag} {name} {pattern}");
            if self.repairs && value.is_some() && self.one_in(2) {
                _ = writeln!(self.text, "%insert {name} {{ Default::default() }}");
            }
        }
        if self.has_scanner {
            self.text +=
                "%mode * { %skip /\\s+/ }\n%mode inner { %skip \"#\" %pop }\n%keywords KEY\n";
        } else {
            self.text += "%token KEY\n";
        }
    }

    fn declare_settings(&mut self) {
        let parameter = format!("%parse-param {{{}}}", self.pick(PARAMETERS));
        let (define, other) = (
            format!("%define {}", self.pick(DEFINES)),
            self.pick(&["%left '+' A", "%nonassoc '+'", "%token EOF 0"]),
        );
        let options = [
            (parameter.as_str(), self.has_parameter),
            ("%define parse.repair", self.repairs),
            (define.as_str(), self.one_in(2)),
            (other, self.one_in(2)),
            ("%fallback A KEY", self.one_in(4)),
            ("%start s type", self.one_in(4)),
        ];
        for (line, _) in options.iter().filter(|(_, is_on)| *is_on) {
            _ = writeln!(self.text, "{line}");
        }
    }

    fn write_rules(&mut self) {
        self.text += "%%\n";
        for (name, value) in self.symbols.split_at(TOKENS.len()).1.to_vec() {
            let inline = if name == "x_y" && self.one_in(2) {
                "%inline"
            } else {
                ""
            };
            let arrow = value.map(|value| format!("-> {value}")).unwrap_or_default();
            let ending = format!(
                "'{}' {}",
                name.len(),
                self.action(&[false], value.is_some())
            );
            let others: String = (0..self.random.usize(1..3))
                .map(|_| self.alternative(value.is_some()))
                .collect();
            _ = writeln!(self.text, "{inline} {name} {arrow} : {ending}{others} ;");
        }
        self.text += "pair(K, V) -> (K, V) : K ':' V { ($K, $V) } ;\n";
    }

    fn alternative(&mut self, is_typed: bool) -> String {
        let (mut text, mut valued) = (String::from("\n  |"), Vec::new());
        for _ in 0..self.random.usize(..4) {
            let (element, has_value) = self.element(&valued);
            _ = write!(text, " {element}");
            valued.push(has_value);
        }
        format!("{text} {}", self.action(&valued, is_typed))
    }

    /// A symbol, sugar or a mid-rule action, and whether it has a value.
    fn element(&mut self, before: &[bool]) -> (String, bool) {
        let [(a, a_value), (b, b_value)] =
            [(); 2].map(|()| *self.random.choice(&self.symbols).unwrap());
        match self.random.u8(..16) {
            0 => (format!("{a}{}", self.pick(&["?", "*", "+"])), true),
            1 => (
                format!(
                    "{}({a}, ',')",
                    self.pick(&["separated", "separated1", "trailing"])
                ),
                true,
            ),
            2 => (format!("('(' {a} {b})?"), true),
            3 => (format!("<u8>({a} {{ 1 }} | '+' {b} {{ 2 }})"), true),
            4 if a_value.is_some() && b_value.is_some() => (format!("pair({a}, {b})"), true),
            5 => (format!("<String>{}", self.action(before, true)), true),
            6 if !self.repairs => ("error".to_owned(), true),
            7 => (self.pick(&["KEY", "'+'", "\"a b\""]).to_owned(), false),
            _ => (a.to_owned(), a_value.is_some()),
        }
    }

    fn action(&mut self, valued: &[bool], is_typed: bool) -> String {
        let mut code = String::new();
        for (position, &has_value) in (1..).zip(valued) {
            match self.random.u8(..4) {
                0 => _ = write!(code, "let _ = @{position}; "),
                1 | 2 if has_value => _ = write!(code, "let _used = ${position}; "),
                _ => {}
            }
        }
        let extras = [
            (self.pick(STATEMENTS), self.one_in(2)),
            ("let _ = &p;", self.has_parameter && self.one_in(2)),
            ("push_mode!(inner);", self.has_scanner && self.one_in(8)),
        ];
        code.extend(
            extras
                .iter()
                .filter(|(_, is_on)| *is_on)
                .map(|(statement, _)| *statement),
        );
        let assigns = is_typed && self.one_in(3);
        format!(
            "{{ {code} {} }}",
            if assigns {
                "$$ = Default::default();"
            } else {
                "Default::default()"
            }
        )
    }
}
