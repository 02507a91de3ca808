//! Made-up sentences whose words are as unevenly frequent as real ones.

use fastrand::Rng;

pub const COMMON_WORD: &str = "the";
/// In about one post in a hundred.
pub const MIDDLING_WORD: &str = "garden";
/// In the same few posts, whatever the archive's size.
pub const RARE_WORD: &str = "zeppelin";
pub const JAPANESE_WORD: &str = "東京";

const VOCABULARY: f64 = 50_000.0;
const COMMONEST: &str = "the to a of and I in is it that for this you on with my but was have not be are they so just \
                         like at as about what all can there if one out from it&#39;s when more or time up people then";
const SYLLABLES: &str = "ba ce di fo gu ha je ki lo mu na pe qui ro su ta ve wi xo yu an er in on st th ch ly re ed";
const JAPANESE: &str =
    "は の を に が 今日 です した と 東京 猫 仕事 明日 コーヒー 電車 京都 天気 ありがとう 写真 東北";

pub struct Prose {
    commonest: Vec<&'static str>,
    syllables: Vec<&'static str>,
    japanese: Vec<&'static str>,
}

impl Prose {
    pub fn new() -> Self {
        let [commonest, syllables, japanese] = [COMMONEST, SYLLABLES, JAPANESE].map(|list| list.split(' ').collect());
        Self { commonest, syllables, japanese }
    }

    pub fn word(&self, random: &mut Rng) -> String {
        match zipf(random, VOCABULARY) {
            200 => MIDDLING_WORD.to_owned(),
            rank => self.commonest.get(rank).map_or_else(|| self.invented(rank), |word| (*word).to_owned()),
        }
    }

    /// A different word for each number.
    pub fn invented(&self, number: usize) -> String {
        let base = self.syllables.len();
        let digits = std::iter::successors(Some(number + base), |rest| Some(rest / base).filter(|rest| *rest > 0));
        digits.map(|rest| self.syllables[rest % base]).collect()
    }

    pub fn english(&self, random: &mut Rng) -> String {
        let words: Vec<String> = (0..random.usize(4..22)).map(|_| self.word(random)).collect();
        words.join(" ") + [".", ".", ".", ".", "!", "?", "…", " 🙂"][random.usize(..8)]
    }

    pub fn japanese(&self, random: &mut Rng) -> String {
        let kanji = |number: usize| char::from_u32(0x4e00 + number as u32).unwrap_or('一');
        let word = |_| match zipf(random, 5000.0) {
            rank if rank < self.japanese.len() => self.japanese[rank].to_owned(),
            rank => [kanji(rank % 1500), kanji(rank * 7 % 1999)].into_iter().collect(),
        };
        (0..12).map(word).collect::<String>() + "。"
    }
}

/// A rank from 0, of which the nth is about n times rarer than the first.
pub fn zipf(random: &mut Rng, ranks: f64) -> usize {
    ranks.powf(random.f64()) as usize - 1
}
