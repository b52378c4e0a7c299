"""Times as a report writes them."""

from desktop.reports.content import Report


def elapsed(seconds: float) -> str:
    """Whole hours are not padded out: "12 h", "2 h 05 min", "3 min 20 s"."""
    if (whole := round(seconds)) < 3600:
        minutes, rest = divmod(whole, 60)
        return f"{minutes} min {rest:02d} s".removesuffix(" 00 s") if minutes else f"{rest} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02d} min".removesuffix(" 00 min")


def when(report: Report, time_s: float, pattern: str = "%d %b %H:%M:%S") -> str:
    """In the site's time zone. The zone is named wherever its offset is not that of the whole period."""
    if not report.dated:
        return f"{time_s:,.1f} s"
    local, period = report.setup.calendar.local, report.period
    offsets = {local(each_s).utcoffset() for each_s in (period.from_s, period.to_s, time_s)}
    return local(time_s).strftime(pattern if len(offsets) == 1 or "%Z" in pattern else f"{pattern} %Z")


def day_and_hour(report: Report, time_s: float) -> str:
    return when(report, time_s, "%a %d %b %H:%M")


def period_words(report: Report) -> str:
    period = report.period
    start, end = (when(report, time_s, "%a %d %b %Y %H:%M %Z") for time_s in (period.from_s, period.to_s))
    return f"{start} to {end} ({elapsed(period.duration_s)})"


def zone_words(report: Report) -> str:
    return f"Times are in {report.setup.time_zone}" if report.dated else "Times are the log's own seconds"
