//! The notation in which rules are written. `docs/contributing/adding-a-rule.md` explains it.

/// Defines a file's check functions, each taking a sink before its own parameters, and a `catalog` of their rules.
macro_rules! rules {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($parameter:ident: $type:ty),*) {
            $(let $binding:pat = $value:expr;)*
            $(because $why:literal { $(rule $ids:tt $body:tt)+ })+
        }
    )+) => {
        $(
            $(#[$attribute])*
            #[cfg_attr(not(debug_assertions), inline(always))]
            $visibility fn $name(sink: &mut impl $crate::rules::Sink, $($parameter: $type),*) {
                if sink.is_settled() {
                    return;
                }
                $(let $binding = $value;)*
                $($($crate::rules::macros::check_rule!(sink, $ids $body);)+)+
            }
        )+

        pub(in crate::rules) fn catalog(rules: &mut Vec<$crate::rules::catalog::Rule>) {
            $($($($crate::rules::macros::list_rule!(rules, $why, $ids $body);)+)+)+
        }
    };
}
pub(super) use rules;

macro_rules! check_rule {
    ($sink:ident, [$($($id:literal)|+ => $row:expr),+ $(,)?] { for $columns:tt; $($rest:tt)+ }) => {
        #[allow(unused_variables, unused_parens, reason = "a column may serve the catalog alone")]
        for (ids, $columns) in [$((&[$($id),+] as $crate::rules::sink::Ids, $row)),+] {
            $crate::rules::macros::check_rule!(@body $sink, ids, $($rest)+);
        }
    };
    ($sink:ident, [$($id:literal)|+] { $($body:tt)+ }) => {
        $crate::rules::macros::check_rule!(@body $sink, &[$($id),+], $($body)+);
    };
    (@body $sink:ident, $ids:expr, is $kind:ident($member:literal $(, $argument:expr)*)) => {
        $crate::rules::implicit::$kind::check($sink, $ids, $member $(, $argument)*);
        if $sink.is_settled() {
            return;
        }
    };
    (@body $sink:ident, $ids:expr, means $means:literal; through $other:literal;) => {};
    (@body $sink:ident, $ids:expr, means $means:literal; unchecked $reason:literal; fix $fix:literal;) => {};
    (@body $sink:ident, $ids:expr, means $means:literal; when ($($condition:tt)+); words $words:expr; fix $fix:literal;) => {
        if $($condition)+ {
            $sink.report($ids, || $words);
        }
    };
    (@body $sink:ident, $ids:expr,
        means $means:literal;
        when ($($condition:tt)+);
        $(let $binding:pat = $value:expr;)*
        $(about $object:expr;)?
        cause $cause:literal;
        show $($shown:literal),+;
        help $help:literal;
        $(fix $fix:literal;)?
    ) => {
        if $($condition)+ {
            $crate::rules::sink::rarely();
            $sink.report($ids, || {
                $(let $binding = $value;)*
                $crate::rules::implicit::wording(
                    format_args!($cause),
                    &[$(format_args!($shown)),+],
                    format_args!($help),
                    None$(.or(Some($object)))?,
                )
            });
            if $sink.is_settled() {
                return;
            }
        }
    };
}
pub(super) use check_rule;

macro_rules! list_rule {
    ($rules:ident, $why:literal, [$($($id:literal)|+ => $row:expr),+ $(,)?] { for ($($column:ident),+); $($rest:tt)+ }) => {
        #[allow(unused_parens, reason = "a table may have one column")]
        for (ids, ($($column),+)) in [$((&[$($id),+] as $crate::rules::sink::Ids, $row)),+] {
            let text = $crate::rules::macros::list_rule!(@text $($rest)+);
            text.list($rules, ids, $why, &[$((stringify!($column), &$column)),+]);
        }
    };
    ($rules:ident, $why:literal, [$($id:literal)|+] { is $kind:ident($member:literal $(, $argument:expr)*) }) => {
        $crate::rules::implicit::$kind::TEXT.list($rules, &[$($id),+], $why, &[("member", &$member)])
    };
    ($rules:ident, $why:literal, [$($id:literal)|+] { $($body:tt)+ }) => {
        $crate::rules::macros::list_rule!(@text $($body)+).list($rules, &[$($id),+], $why, &[])
    };
    (@text means $means:literal; through $other:literal;) => {
        $crate::rules::catalog::Text::through($means, concat!("VUID-", $other))
    };
    (@text means $means:literal; unchecked $reason:literal; fix $fix:literal;) => {
        $crate::rules::catalog::Text::unchecked($means, $fix, $reason)
    };
    (@text means $means:literal; when $condition:tt; words $words:expr; fix $fix:literal;) => {
        $crate::rules::catalog::Text::checked($means, $fix)
    };
    (@text
        means $means:literal;
        when $condition:tt;
        $(let $binding:pat = $value:expr;)*
        $(about $object:expr;)?
        cause $cause:literal;
        show $($shown:literal),+;
        help $help:literal;
        $(fix $fix:literal;)?
    ) => {
        $crate::rules::catalog::Text::checked($means, [$($fix,)? $help][0])
    };
}
pub(super) use list_rule;
