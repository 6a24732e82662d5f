from django.urls import path

from apps.audits import views

urlpatterns = [
    path("", views.audits, name="audits"),
    path("<int:pk>/", views.audit, name="audit"),
    path("<int:pk>/report.pdf", views.report, {"extension": "pdf"}, name="audit-pdf"),
    path("<int:pk>/report.xlsx", views.report, {"extension": "xlsx"}, name="audit-xlsx"),
]
