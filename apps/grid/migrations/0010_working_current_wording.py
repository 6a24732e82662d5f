from django.db import migrations

import apps.core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0009_ct_burden"),
    ]

    operations = [
        migrations.AlterField(
            model_name="line",
            name="max_load_a",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Наибольший из всех схем, вместе с нагрузкой, которую линия принимает после АВР.",
                limits=(0.1, 10000),
                null=True,
                verbose_name="максимальный рабочий ток",
            ),
        ),
    ]
