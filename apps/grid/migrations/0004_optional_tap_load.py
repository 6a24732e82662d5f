from django.db import migrations

import apps.core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0003_ordinary_equipment"),
    ]

    operations = [
        migrations.AlterField(
            model_name="tap",
            name="max_load_a",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0, 10000), null=True, verbose_name="максимальный ток нагрузки"
            ),
        ),
    ]
