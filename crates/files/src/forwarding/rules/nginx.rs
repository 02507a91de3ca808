//! The rules as two nginx `map` blocks: a hash finds the path, then a pattern checks its case.

use super::Rules;

/// What nginx stores beside each key in a bucket, with padding.
const KEY_OVERHEAD: usize = 18;

/// With as many buckets as keys, this is never reached by chance.
const KEYS_PER_BUCKET: usize = 16;

pub(in crate::forwarding) fn render(rules: &Rules) -> String {
    let mut entries = String::new();
    let (mut keys, mut longest_key) = (0_usize, 0);
    for (host, paths) in &rules.hosts {
        for (path, spellings) in paths {
            let pairs: String = spellings.iter().map(|each| format!("{} {} ", each.path, each.target)).collect();
            entries += &format!("    \"{host}{path}\" \"{pairs}\";\n");
            keys += 1;
            longest_key = longest_key.max(host.len() + path.len());
        }
    }
    let buckets = keys.next_power_of_two().max(2048);
    let bucket_size = ((longest_key + KEY_OVERHEAD) * KEYS_PER_BUCKET).next_power_of_two();
    let (heading, name) = (rules.heading(), &rules.name);

    // The visitor writes `$uri`. The pattern takes a target only from before the first `>`, so a
    // path that imitates an entry redirects nowhere.
    format!(
        r#"{heading}#
# 1. In the http block, above any other map, include this file:
#
#        include /etc/nginx/rehome/nginx.conf;
#
# 2. In the old domain's server block, outside any location, add:
#
#        if (${name}) {{ return 301 ${name}; }}
#
# If nginx calls the next two lines duplicates, move them to the top of the http block, and keep
# only the largest value of each.
map_hash_max_size {buckets};
map_hash_bucket_size {bucket_size};

# These keys ignore case, so each value lists its exact paths, each followed by its target.
map $host$uri ${name}_paths {{
    default "";
{entries}}}

# Picks the target whose path is exactly the one asked for.
map "${{{name}_paths}}>$uri" ${name} {{
    default "";
    "~^(?:[^ >]+ [^ >]+ )*?([^ >]+) (?<{name}_to>[^ >]+) [^>]*>\1$" ${name}_to;
}}
"#
    )
}
