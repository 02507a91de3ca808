//! The rules as a Caddyfile snippet. Its `map` compares exactly, where the `path` matcher would
//! ignore case and expand `*`.

use super::Rules;

pub(in crate::forwarding) fn render(rules: &Rules) -> String {
    let (heading, name) = (rules.heading(), &rules.name);
    let mut body = String::new();
    for (number, (host, paths)) in (1..).zip(&rules.hosts) {
        let target = format!("{name}_{number}");
        let entries: String =
            paths.values().flatten().map(|each| format!("\t\t\"{}\" \"{}\"\n", each.path, each.target)).collect();
        // The `host` matcher takes an IPv6 address without its brackets.
        let host = host.trim_matches(['[', ']']);
        body += &format!(
            "\tmap {{http.request.uri.path}} {{{target}}} {{
{entries}\t\tdefault unknown
\t}}
\t@{target} {{
\t\thost \"{host}\"
\t\tnot vars {{{target}}} unknown
\t}}
\tredir @{target} {{{target}}} 301
"
        );
    }
    format!(
        "{heading}#
# 1. In your own Caddyfile, above the site blocks, import this file:
#
#        import /etc/caddy/rehome/Caddyfile
#
# 2. In the old domain's site block, add:
#
#        import {name}

({name}) {{
{body}}}
"
    )
}
