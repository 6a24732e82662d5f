import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cards", "0001_initial"),
        ("grid", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="AnyTerminalInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "calculated_in",
                    models.CharField(
                        help_text="Программа эти уставки не рассчитывает. Укажите, откуда они взяты.",
                        max_length=300,
                        verbose_name="документ с расчётом уставок",
                    ),
                ),
                (
                    "revision",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cards.revision",
                    ),
                ),
                (
                    "terminal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
    ]
