import pytest
from django.db import IntegrityError, transaction
from django.forms import model_to_dict

from apps.grid.kinds import KINDS
from apps.grid.models import Bus, Line, Substation, Tap
from apps.grid.services import save_equipment
from tests.support import example, load


@pytest.fixture
def signed_in(client, engineer, draft):
    client.force_login(engineer)
    return client


def post(client, item, **typed):
    stored = {name: value for name, value in model_to_dict(item).items() if value is not None}
    return client.post(f"{item.get_absolute_url()}edit/", stored | {"version": item.version} | typed)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("", "Обязательное поле"),
        ("0", "больше нуля"),
        ("-0,42", "больше нуля"),
        ("nan", "не число"),
        ("inf", "не число"),
        ("сорок", "не число"),
        ("420", "Проверьте число и единицы измерения"),
    ],
)
def test_a_bad_number_is_named_at_its_field_and_all_that_was_typed_stays(signed_in, typed, message):
    response = post(signed_in, Line.objects.get(), x1_ohm_per_km=typed, max_load_a="1 030")
    errors = response.context["form"].errors
    assert list(errors) == ["x1_ohm_per_km"] and message in errors["x1_ohm_per_km"][0]
    assert 'value="1 030"' in response.text and Line.objects.get().max_load_a == 580


def test_commas_and_spaces_are_numbers(signed_in):
    post(signed_in, Line.objects.get(), x1_ohm_per_km="0,43", max_load_a="1 030")
    assert Line.objects.values_list("x1_ohm_per_km", "max_load_a").get() == (0.43, 1030)


def test_a_tap_cannot_end_up_beyond_the_line(signed_in):
    assert (
        "за концом линии"
        in post(signed_in, Tap.objects.first(), distance_km="19,1").context["form"].errors["distance_km"][0]
    )
    assert (
        "«№ 3»" in post(signed_in, Line.objects.get(), length_km="11").context["form"].errors["length_km"][0]
    )


def test_a_change_that_contradicts_another_object_is_refused(signed_in):
    assert "противоречит объекту" in post(signed_in, Bus.objects.first(), voltage_kv="220").text
    assert Bus.objects.first().voltage_kv == 110


def test_the_database_keeps_the_limits_too(draft):
    with pytest.raises(IntegrityError), transaction.atomic():
        Line.objects.update(length_km=-1)


def test_the_second_save_is_told_and_may_be_repeated(signed_in):
    opened = Line.objects.get()
    post(signed_in, opened, length_km="20")
    response = post(signed_in, opened, max_load_a="600")
    assert "Длина линии — 20" in response.text and 'value="600"' in response.text
    assert Line.objects.get().max_load_a == 580
    signed_in.post(response.request["PATH_INFO"], response.context["form"].data.dict())
    assert Line.objects.get().max_load_a == 600


def test_what_is_in_use_cannot_be_deleted(signed_in):
    line = Line.objects.get()
    response = signed_in.post(f"{line.get_absolute_url()}delete/")
    assert "нельзя удалить" in response.text and "ред. 1" in response.text and Line.objects.exists()
    assert signed_in.post(f"{Tap.objects.first().get_absolute_url()}delete/").status_code == 302
    assert Tap.objects.count() == 2


def test_search_filters_and_pages(signed_in):
    for number in range(60):
        save_equipment(None, Substation(name=f"ПС Озёрная-{number}", district="Юг" if number < 7 else ""))

    def found(slug, **query):
        return len(signed_in.get(f"/register/{slug}/", query).context["page"])

    assert (found("substations", q="ОЗЕРНАЯ"), found("substations", q="озёрная", page=2)) == (50, 10)
    assert found("substations", district="Юг") == 7
    assert found("terminals", q="пс парусное на никольское") == 2
    assert found("buses", substation=Substation.objects.get(name="ПС Парусное").pk) == 1
    assert found("substations", q="%") == 0


def test_every_kind_has_its_pages(signed_in):
    load(example("network-110-220") | {"calculations": example()["calculations"]})
    for slug in KINDS:
        addresses = [f"/register/{slug}/", f"/register/{slug}/new/", f"/api/{slug}/"]
        if item := KINDS[slug].objects().first():
            addresses += [item.get_absolute_url() + tail for tail in ("", "edit/", "delete/")]
        assert {signed_in.get(address).status_code for address in addresses} == {200}, slug
        assert signed_in.post(f"/register/{slug}/new/", {}).context["form"].errors
