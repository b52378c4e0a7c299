"""Every format that is read, by the name that a feed's `format` takes."""

from desktop.feeds.formats import (
    delimited,
    em3000,
    gga,
    gill,
    gll,
    gst,
    hdt,
    ixblue,
    km_binary,
    lci90,
    modbus,
    mwd,
    mwv,
    pashr,
    prdid,
    psxn,
    psxn_mru,
    psxn_rates,
    rmc,
    smc,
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
        psxn_rates.FORMAT,
        psxn_mru.FORMAT,
        *pashr.FORMATS,
        prdid.FORMAT,
        *ixblue.FORMATS,
        *smc.FORMATS,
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
        gill.FORMAT,
        xdr.FORMAT,
        lci90.FORMAT,
        delimited.FORMAT,
        modbus.FORMAT,
    )
}
