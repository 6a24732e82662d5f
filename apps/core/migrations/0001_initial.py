import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, editable=False, verbose_name="когда"
                    ),
                ),
                ("action", models.CharField(max_length=100, verbose_name="действие")),
                ("object_type", models.CharField(max_length=100, verbose_name="тип объекта")),
                ("object_id", models.BigIntegerField(verbose_name="номер объекта")),
                ("object_name", models.TextField(verbose_name="объект")),
                ("changes", models.JSONField(default=list, verbose_name="изменения")),
                ("search_text", models.TextField(editable=False)),
                ("sha256", models.CharField(default="", editable=False, max_length=64)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="кто",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["object_type", "object_id"], name="core_event_object__47b576_idx")
                ],
            },
        ),
    ]
