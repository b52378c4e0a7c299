def cells(printed, name):
    return [
        [cell.strip() for cell in line.split("|")[2:-1]]
        for line in printed.splitlines()
        if line.startswith(f"| {name}")
    ]


def test_vettestads_figures_stand_beside_ours_and_the_default_beats_the_arx(heavewatch):
    status, printed = heavewatch("validate", "vettestad", "--quick")
    ((published, arx, default, _),) = cells(printed, "10 s")
    assert (status, published) == (0, "0.16")
    assert float(default) > float(arx)
    assert cells(printed, "pooled")[0][0] == "-"


def test_kvittems_models_agree_on_the_mean_surge_and_the_correction_helps_below_rated_wind(heavewatch):
    status, printed = heavewatch("validate", "kvittem", "--quick")
    surge = [float(cell) for cell in cells(printed, "2: 8 m/s")[0]]
    means, (rotor, _, loads, corrected) = surge[:4], surge[4:]
    assert status == 0
    assert max(means) < 1.05 * min(means)
    assert abs(corrected - rotor) < abs(loads - rotor)


def test_an_unknown_paper_is_refused(heavewatch):
    status, printed = heavewatch("validate", "newton")
    assert (status, "kvittem" in printed) == (2, True)
