"""The exports of known tools, as logs: which of their columns hold the story, the user, the time and the origin."""

from collections.abc import Collection
from typing import NamedTuple


class Export(NamedTuple):
    """`a or b` is column a, and column b on the rows where a is empty: the reposted id, or an original's own."""

    tool: str
    story: str
    user: str
    time: str
    origin: str = ""
    only: tuple[tuple[str, str], ...] = ()  # columns, and the words in them that make a row a share
    mark: str = ""  # a column that tells this export from others; by default the story's first

    def titles(self, role: str) -> list[str]:
        return getattr(self, role).split(" or ")


_TWARC, _RTWEET = "referenced_tweets.retweeted.id or id", "retweet_status_id or status_id"
_HOAXY = ("tweet_type", "retweet quote"), ("is_mention", "false 0")

# A tool has two rows if it gives people both by name and by id. The graph tells which it goes by.
EXPORTS = (
    Export("twarc", _TWARC, "author.username", "created_at", "retweeted_username"),
    Export("twarc", _TWARC, "author_id", "created_at", "retweeted_user_id"),
    Export("twarc", "retweeted_status.id_str or id_str", "user.screen_name", "created_at",
           "retweeted_status.user.screen_name"),
    Export("rtweet", _RTWEET, "screen_name", "created_at", "retweet_screen_name"),
    Export("rtweet", _RTWEET, "user_id", "created_at", "retweet_user_id"),
    Export("Bluesky", "post.uri", "reason.by.handle or post.author.handle",
           "reason.indexedAt or post.record.createdAt or post.indexedAt", "post.author.handle"),
    Export("Bluesky", "commit.record.subject.cid or commit.cid", "did", "time_us",
           only=(("commit.collection", "app.bsky.feed.repost app.bsky.feed.post"),)),
    Export("Mastodon", "reblog.id or id", "account.acct", "created_at", "reblog.account.acct"),
    Export("Mastodon", "reblog.id or id", "account.id", "created_at", "reblog.account.id"),
    Export("Telegram", "text", "from", "date_unixtime or date", "forwarded_from", mark="forwarded_from or from_id"),
    Export("CooRTweet", "object_id", "account_id or id_user", "timestamp_share"),
    Export("Hoaxy", "canonical_url", "to_user_screen_name", "tweet_created_at", "from_user_screen_name", _HOAXY),
    Export("Hoaxy", "canonical_url", "to_user_id", "tweet_created_at", "from_user_id", _HOAXY),
    Export("NodeXL", "Retweet ID or Imported ID", "Vertex 1", "Relationship Date (UTC) or Tweet Date (UTC)", "Vertex 2",
           (("Relationship", "retweet tweet"),)),
)  # fmt: skip


def exports_with(header: Collection[str]) -> list[Export]:
    def fits(export: Export) -> bool:
        mark = export.titles("mark") if export.mark else export.titles("story")[:1]
        needed = (mark, *map(export.titles, ("story", "user", "time")))
        return all(any(title in header for title in titles) for titles in needed)

    return list(filter(fits, EXPORTS))
