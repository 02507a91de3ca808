//! What the person should know, beyond the counts.

use rehome_messages::{phrase, say, say_count};
use rehome_model::text::shorten;
use rehome_model::{Kind, Posting, Role};
use rehome_vault::MediaTotals;

use crate::Result;
use crate::announce::Announcement;
use crate::moves::Move;
use crate::planner::Planner;
use crate::readiness::lacks_disk_space;
use crate::view::{Notice, NoticeCode, PlanRow, Stage};

/// What to know before Start.
pub(super) fn before_start(
    subject: &Move,
    planner: &Planner,
    rows: &[PlanRow],
    media: &[MediaTotals],
) -> Result<Vec<Notice>> {
    let mut notices = Vec::new();
    let mut tell = |code, warning, message: String| notices.push(Notice { code, warning, message });
    let going = |kind| rows.iter().any(|row| row.kind == kind && row.copied + row.changed > 0);

    let standing = subject.standing()?;
    if standing.readings.values().any(|reading| reading.trouble.is_some()) {
        let message = phrase!(
            "The old server did not give everything. The rows say what is missing; you can retry after copying, or read the account again now."
        );
        tell(NoticeCode::Incomplete, true, message.to_owned());
    }
    if let Some(message) = lacks_disk_space(subject)? {
        tell(NoticeCode::DiskSpace, true, message);
    }
    if let gone @ 1.. = media.iter().map(|it| it.gone).sum() {
        let message = say_count!(
            gone,
            "Rehome cannot find {count} file that your posts or profile use. Its description is kept.",
            "Rehome cannot find {count} files that your posts or profile use. Their descriptions are kept."
        );
        tell(NoticeCode::FilesMissing, true, message);
    }
    let files = subject.files_read()?.unwrap_or_default();
    if !files.passed_over.is_empty() {
        let names = shorten(&files.passed_over.join("; "), 800);
        let message = say!("Among your files, these are not read: {names}", names);
        tell(NoticeCode::FilesPassedOver, files.some_are_unusable, message);
    }
    if files.parts_with_posts > 1 && subject.outline.source.is_none() && going(Kind::Post) {
        let message = phrase!(
            "You gave several files of posts. A post that you deleted on purpose may still be in an older one, \
                       and is then copied too, unless you leave it out."
        );
        tell(NoticeCode::OnlyInFiles, true, message.to_owned());
    }
    let others = files.other_owners;
    if let Some(owner) = subject.outline.owner.as_ref().filter(|_| !others.is_empty()) {
        let others: Vec<String> = others.iter().map(|other| format!("@{other}")).collect();
        let message = say!(
            "Some of your files are from {others}, not from @{owner}. Everything in them is merged into this one move. \
             If you did not mean that, start again without those files.",
            others = shorten(&others.join(", "), 200),
            owner
        );
        tell(NoticeCode::SeveralAccounts, true, message);
    }
    let unknown: Vec<&str> = standing
        .readings
        .iter()
        .filter(|(_, it)| it.is_unknown)
        // "recipes" means more to people than "lola/app:recipes".
        .filter_map(|(name, _)| name.rsplit(['/', ':', '#']).find(|part| !part.is_empty()))
        .collect();
    if !unknown.is_empty() {
        let message = say!(
            "Your old server also has records of its own kind ({kinds}). Rehome saves them as they are, and does not copy them.",
            kinds = shorten(&unknown.join(", "), 200)
        );
        tell(NoticeCode::UnknownCollections, false, message);
    }
    if let Some((old, _)) = subject.announced_between() {
        let message = say!(
            "When you start, Rehome tells {host} which account you are moving to, if it asks to know. That moves and deletes nothing: only you can take the last step, later.",
            host = old.server.host()
        );
        tell(NoticeCode::OldServerIsTold, false, message);
    }
    if let Some(new) =
        subject.outline.destination.as_ref().filter(|_| subject.outline.posting() == Some(Posting::Pulled))
    {
        let message = say!(
            "{host} does the copying itself, drafts and circle posts included, so there is nothing to choose. \
             Rehome first makes a full backup, then shows you the steps, then checks every copy.",
            host = new.server.host()
        );
        tell(NoticeCode::ServerImports, false, message);
    }
    let Some(survey) = &planner.survey else { return Ok(notices) };
    let copies_private_posts = going(Kind::Post) && planner.choices.followers_only;

    if going(Kind::Post) && survey.capabilities.posting == Posting::AsNew {
        let message = phrase!(
            "The posts that you chose will be posted again as new. Your followers there will see them in their timelines."
        );
        tell(NoticeCode::FollowersWillSeePosts, true, message.to_owned());
    }
    if let followers @ 1.. = survey.connections.followers.len() as u64
        && copies_private_posts
    {
        let message = say_count!(
            followers,
            "Your new account already has {count} follower. They will be able to read your followers-only posts, unless you leave those out.",
            "Your new account already has {count} followers. They will be able to read your followers-only posts, unless you leave those out."
        );
        tell(NoticeCode::HasFollowers, true, message);
    }
    if let posts @ 1.. = subject.only_in_files()?
        && going(Kind::Post)
        && planner.choices.only_in_files
    {
        let message = say_count!(
            posts,
            "Your files hold {count} post that Rehome did not find on your old account. If you deleted it on purpose, leave it out: otherwise it is copied too.",
            "Your files hold {count} posts that Rehome did not find on your old account. If you deleted those on purpose, leave them out: otherwise they are copied too."
        );
        tell(NoticeCode::OnlyInFiles, true, message);
    }
    if let posts @ 1.. = subject.held_eye_posts()?.len() as u64 {
        let message = say_count!(
            posts,
            "{count} post ends with an eye emoji, which on glitch-soc marks a post for that server only, so it is saved but not copied. If yours was only an emoji, choose eye_posts=yes.",
            "{count} posts end with an eye emoji, which on glitch-soc marks a post for that server only, so they are saved but not copied. If yours were only emoji, choose eye_posts=yes."
        );
        tell(NoticeCode::EyePosts, false, message);
    }
    if going(Kind::Post) && subject.has_unvouched_posts()? {
        let message = phrase!(
            "An archive does not always show which posts were for your old server only: newer versions of glitch-soc \
             no longer end them with an eye emoji. If you wrote any, leave them out: otherwise they are copied as ordinary posts."
        );
        tell(NoticeCode::UnmarkedLocalOnly, true, message.to_owned());
    }
    if standing.source_locked && !survey.account.profile.locked && (copies_private_posts || going(Kind::Profile)) {
        let why = match rows.iter().any(|row| row.kind == Kind::Profile) {
            true => phrase!("As on your old account, new followers will need your approval."),
            false => phrase!("To protect your followers-only posts, new followers will need your approval."),
        };
        let message = say!("{why} Cancelling the import switches that off again, once the copied posts are gone.", why);
        tell(NoticeCode::WillLock, false, message);
    }
    if going(Kind::Block) {
        let message =
            phrase!("When you block someone, their server is told. They get no notification, but could find out.");
        tell(NoticeCode::BlocksAreTold, false, message.to_owned());
    }
    Ok(notices)
}

/// What went undone without stopping the work.
pub(super) fn loose_ends(subject: &Move, stage: Stage) -> Result<Vec<Notice>> {
    let (mut notices, has_moved) = (Vec::new(), subject.moved_at()?.is_some());
    if let Some(Announcement::Failed { reason }) =
        subject.announcement()?.filter(|_| stage < Stage::Cancelling && !has_moved)
    {
        let message = say!(
            "Your old server could not be told where you are moving. Your copies are not affected, and Rehome tries again when it next works on this move. {reason}",
            reason
        );
        notices.push(Notice { code: NoticeCode::OldServerNotTold, warning: true, message });
    }
    for (link, role) in subject.outline.links() {
        if subject.has_grant_left_behind(role)? && !(has_moved && role == Role::Source) {
            let advice = match link.server.import_page() {
                Some(_) => {
                    phrase!(
                        "Open Export in your settings there, and press \"Disconnect Client\" on the older entries: each has a button that erases the account."
                    )
                }
                None => phrase!("You can remove it in your settings there, among the apps that have access."),
            };
            let message = say!(
                "{host} did not let Rehome withdraw a sign-in that it no longer uses. {advice}",
                host = link.server.host(),
                advice
            );
            notices.push(Notice { code: NoticeCode::SignInRemains, warning: true, message });
        }
    }
    Ok(notices)
}
