"""Every format that is read, by the name that a feed's `format` takes."""

from desktop.feeds.formats import (
    em3000,
    gga,
    gll,
    gst,
    hdt,
    km_binary,
    mwd,
    mwv,
    pashr,
    prdid,
    psxn,
    rmc,
    ths,
    tss1,
    xdr,
    zda,
)
from desktop.feeds.formats.telegram import Format

FORMATS: dict[str, Format] = {
    entry.name: entry
    for entry in (
        tss1.FORMAT,
        psxn.FORMAT,
        *pashr.FORMATS,
        prdid.FORMAT,
        em3000.FORMAT,
        km_binary.FORMAT,
        gga.FORMAT,
        rmc.FORMAT,
        zda.FORMAT,
        gst.FORMAT,
        gll.FORMAT,
        hdt.FORMAT,
        ths.FORMAT,
        mwv.FORMAT,
        mwd.FORMAT,
        xdr.FORMAT,
    )
}
