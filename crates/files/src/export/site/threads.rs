//! Puts posts into threads, without recursion: a thread may be as long as the account.

/// Every post is in exactly one thread, most of them alone.
pub(super) struct Threads {
    parents: Vec<Option<usize>>,
    /// Each in reading order: a post, then each of its replies with the replies to that.
    threads: Vec<Vec<usize>>,
    /// The length of each post's thread.
    lengths: Vec<usize>,
}

impl Threads {
    /// `parents` gives, for each post, the place of its parent in the same list.
    pub fn new(mut parents: Vec<Option<usize>>) -> Self {
        cut_cycles(&mut parents);
        let mut replies = vec![Vec::new(); parents.len()];
        let mut roots = Vec::new();
        for (post, parent) in parents.iter().enumerate() {
            parent.map_or(&mut roots, |parent| &mut replies[parent]).push(post);
        }
        let mut lengths = vec![0; parents.len()];
        let mut threads = Vec::new();
        for root in roots {
            let (mut thread, mut waiting) = (Vec::new(), vec![root]);
            while let Some(post) = waiting.pop() {
                thread.push(post);
                waiting.extend(replies[post].iter().rev());
            }
            for &post in &thread {
                lengths[post] = thread.len();
            }
            threads.push(thread);
        }
        Self { parents, threads, lengths }
    }

    pub fn all(&self) -> &[Vec<usize>] {
        &self.threads
    }

    pub fn parent(&self, post: usize) -> Option<usize> {
        self.parents[post]
    }

    pub fn length(&self, post: usize) -> usize {
        self.lengths[post]
    }
}

/// Walks up from each post. A walk that meets its own trail has found a cycle, and cuts it there.
fn cut_cycles(parents: &mut [Option<usize>]) {
    let mut reached_from = vec![None; parents.len()];
    for start in 0..parents.len() {
        let mut next = Some(start);
        while let Some(post) = next.filter(|&post| reached_from[post].is_none()) {
            reached_from[post] = Some(start);
            next = parents[post];
        }
        if let Some(post) = next.filter(|&post| reached_from[post] == Some(start)) {
            parents[post] = None;
        }
    }
}
